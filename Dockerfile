FROM python:3.11-slim

# PDFs need a font for each script that people write in. Wearwise's own cover the European ones.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends fonts-noto-core fonts-noto-cjk \
    && rm -r /var/lib/apt/lists/*
COPY requirements.txt /tmp/
RUN pip install --no-cache-dir --requirement /tmp/requirements.txt
RUN --mount=target=/source pip install --no-cache-dir --no-deps /source

RUN useradd --create-home --uid 10001 wearwise && install -d -o wearwise -m 700 /data
USER wearwise
WORKDIR /home/wearwise
ENV WEARWISE_DATA=/data NUMBA_CACHE_DIR=/home/wearwise/compiled PYTHONUNBUFFERED=1
# Compiled now, so that a container on the same kind of processor starts in seconds.
RUN python -c "from wearwise.montecarlo import warm_up; warm_up()"

EXPOSE 8000
CMD ["wearwise", "serve", "--host", "0.0.0.0", "--port", "8000"]

"""From a file to its text: the one place that knows about encodings and line ends."""

import codecs
import re
import unicodedata
from pathlib import Path

from wearwise.errors import InputError

MAX_BYTES = 20_000_000
# PostgreSQL stores no NUL, and UTF-8 no half of a surrogate pair.
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS_LATIN_PAGES = ["cp1252", "cp1250", "cp1254"]
_LATIN_PAGES = [*_WINDOWS_LATIN_PAGES, "mac_roman", "cp850"]
_ALPHABET_PAGES = ["cp1251", "cp1253", "cp1255"]
_OTHER_PAGES = ["cp932", "gb18030", "cp950", "cp1251", "cp1256", "cp874"]
# Another script read as Latin: a long run of accents, signs that no word has, a stray backslash.
_UNLIKE_LATIN = re.compile(r"[^\x00-\x7f\s]{5}|[\ufffdƒˆ˜¯ˇ]|[^\x00-\x7f]\\[^\\\"nrtu]")
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
_FENCED = re.compile(r"\s*```[\w-]*\n(.*\n)```\s*", re.DOTALL)
# No doubled first consonant, and a last one out of the seven that are heard, if any.
_COMMON_SYLLABLE = re.compile(
    "[^\\u1101\\u1104\\u1108\\u110a\\u110d].[\\u11a8\\u11ab\\u11ae\\u11af\\u11b7\\u11b8\\u11bc]?"
)
_PUNCTUATION = "‘’“”–—…•".encode("cp1252")
_SAMPLE = 4096


def read_bytes(path: str | Path, *, limit: int = MAX_BYTES) -> bytes:
    try:
        with Path(path).open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}.") from None
    except IsADirectoryError:
        raise InputError(f"{path} is a folder, not a file.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    check_size(len(data), limit)
    return data


def read_text(path: str | Path, *, limit: int = MAX_BYTES) -> str:
    return decode(read_bytes(path, limit=limit))


def check_size(size: int, limit: int = MAX_BYTES) -> None:
    if size > limit:
        raise InputError(f"The file is larger than the limit of {limit / 1e6:.3g} MB.")


def decode(data: bytes) -> str:
    """The text of a file in any usual encoding, tidied as `tidy` does."""
    return decode_with_guess(data)[0]


def decode_with_guess(data: bytes) -> tuple[str, str | None]:
    """The text, and the code page if that had to be guessed."""
    guess = None
    if wide := _wide_encoding(data):
        try:
            text = data.decode(wide)
        except UnicodeDecodeError:
            raise InputError(f"The file is damaged: it is not valid {wide.upper()}.") from None
    else:
        head = data[:_SAMPLE].rstrip(b"\0").decode("latin-1")
        if head.startswith(("%PDF", "PK\3\4")) or len(_BINARY.findall(head)) > 2 + len(head) / 50:
            raise InputError("This is not a text file.")
        text, guess = _decode_narrow(data)
    return tidy(text), guess


def is_doubtful(text: str, guess: str | None) -> bool:
    """Whether a guess may well be wrong, for a reader that has no preview in which to show it."""
    if guess in _WINDOWS_LATIN_PAGES:
        return bool(_UNLIKE_LATIN.search(text))
    return guess is not None and guess not in _ALPHABET_PAGES


def tidy(text: str) -> str:
    """The text with Unix line ends and composed accents, and without byte-order marks, padding or a
    code fence.
    """
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\ufeff", "").replace("\0", "").rstrip("\x1a")
    if fenced := _FENCED.fullmatch(text):
        text = fenced[1]
    return unicodedata.normalize("NFC", text)


def quoted(text: str, longest: int = 40) -> str:
    """A user's text, short enough for a message."""
    text = " ".join(text.split())
    return f"“{text if len(text) <= longest else text[: longest - 1] + '…'}”"


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, the zero bytes of digits and separators give the width and the order.
    head = data[:_SAMPLE]
    zeros = [head[start::4].count(0) * 4 / max(len(head), 4) for start in range(4)]
    if min(zeros[2:]) > 0.9 and zeros[0] < 0.1:
        return "utf-32-le"
    if min(zeros[:2]) > 0.9 and zeros[3] < 0.1:
        return "utf-32-be"
    even, odd = (zeros[0] + zeros[2]) / 2, (zeros[1] + zeros[3]) / 2
    if max(even, odd) > 0.25 and min(even, odd) < 0.05:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_narrow(data: bytes) -> tuple[str, str | None]:
    try:
        return data.decode(), None
    except UnicodeDecodeError:
        text = data.decode(errors="surrogateescape")
    stray = re.compile("[\udc80-\udcff]")
    strays = stray.subn("", text)[1]
    sound = len(text) - len(text.encode("ascii", "ignore")) - strays
    if sound >= 2 * strays or data.startswith(codecs.BOM_UTF8):  # UTF-8, touched by an old editor
        return stray.sub(lambda byte: _western(ord(byte[0]) - 0xDC00), text), None
    page = _guess_code_page(data)
    return data.decode(page, errors="replace"), page


def _western(byte: int) -> str:
    return bytes([byte]).decode("cp1252", errors="replace")


def _guess_code_page(data: bytes) -> str:
    words = re.findall(rb"[A-Za-z@\[-`{-~\x80-\xff]+", data[:1_000_000])
    # Quotes and dashes are the same in most code pages, and would only add their English words.
    telling = [word for word in words if not word.translate(None, _PUNCTUATION).isascii()]
    sample = b" ".join(telling[:2000])
    # Detectors misjudge a few accents among English words, which is the commonest case by far.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|[a-z][\xa5\xb3\xb9][a-z]", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    pages = _plausible_pages(sample)
    found = from_bytes(sample, cp_isolation=pages)
    best = found.best()
    if best is not None and best.coherence > 0:
        return best.encoding
    # Too few words to recognise a language: take the commonest page that fits.
    fitting = {page for match in found for page in match.could_be_from_charset}
    return next((page for page in pages if page in fitting), pages[0])


def _plausible_pages(sample: bytes) -> list[str]:
    """Narrow the choice by where the bytes lie, which works on a few words as detectors do not."""
    high = [byte for byte in sample if byte > 0x7F]
    if len(high) * 2 < len(sample.replace(b" ", b"")):
        return _LATIN_PAGES
    if sum(byte >= 0xDC for byte in high) > 0.7 * len(high):  # small letters
        return _ALPHABET_PAGES
    if re.fullmatch(rb"(?:[\x00-\x7f]|[\xa1\xb0-\xc8][\xa1-\xfe])*", sample):  # Hangul's rows
        if not _reads_as_korean(sample.decode("cp949", errors="replace")):
            raise InputError("The file's encoding may be Chinese or Korean. Save it as UTF-8.")
        return ["cp949"]
    if re.fullmatch(rb"(?:[\x00-\x7f]|[\xa1-\xa3\xb0-\xf7][\xa1-\xfe])*", sample):
        return ["gb18030"]
    return _OTHER_PAGES


def _reads_as_korean(text: str) -> bool:
    """Chinese taken for Korean is full of syllables with rare consonants."""
    syllables = [unicodedata.normalize("NFD", sign) for sign in text if "가" <= sign <= "힣"]
    rare = sum(not _COMMON_SYLLABLE.fullmatch(syllable) for syllable in syllables)
    return rare * 5 < len(syllables)

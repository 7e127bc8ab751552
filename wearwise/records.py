"""The base of every value that is stored or exchanged as JSON."""

from pydantic import BaseModel, ConfigDict


class Record(BaseModel):
    """Frozen and finite. An unknown key is refused, because it is usually a misspelt one."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        populate_by_name=True,
        serialize_by_alias=True,
    )

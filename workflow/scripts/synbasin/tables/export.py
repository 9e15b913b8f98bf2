"""Tables for spreadsheets."""

import pandas as pd

from synbasin.atomic import write_text

# A spreadsheet would run a cell that starts like this, unless an apostrophe marks it as text.
FORMULA_START = r"^([=+\-@\t\r])"
BYTE_ORDER_MARK = "\ufeff"  # without it, Excel reads UTF-8 in a legacy code page


def write_csv(path: str, table: pd.DataFrame) -> None:
    """Write the table so that a spreadsheet shows its text as it was typed."""
    texts = table.select_dtypes(exclude=["number", "bool"])
    safe = {name: texts[name].str.replace(FORMULA_START, r"'\1", regex=True) for name in texts}
    text = table.assign(**safe).to_csv(index=False, lineterminator="\n")
    write_text(path, text if text.isascii() else BYTE_ORDER_MARK + text)

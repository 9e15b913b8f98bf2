"""Tables for spreadsheets."""

import pandas as pd

from synbasin.atomic import write_text

# A spreadsheet would run a cell that starts like this, unless an apostrophe marks it as text.
FORMULA_START = r"^([=+\-@\t\r])"


def write_csv(path: str, table: pd.DataFrame) -> None:
    texts = table.select_dtypes(include="str")
    safe = {name: texts[name].str.replace(FORMULA_START, r"'\1", regex=True) for name in texts}
    write_text(path, table.assign(**safe).to_csv(index=False, lineterminator="\n"))

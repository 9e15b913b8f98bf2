"""Checks of the arguments that are not numbers; `synbasin.ranges` has those that are."""

import numpy as np

from synbasin.model import Model


def check_model(model: object) -> None:
    if not isinstance(model, Model):
        raise ValueError(f"model = {model!r} is not a Model. Give one, such as Model(f=0.1).")


def check_flag(key: str, value: object) -> None:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{key} = {value!r}. Give True or False.")

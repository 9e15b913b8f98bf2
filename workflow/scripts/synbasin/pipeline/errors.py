"""The error of a job that knows what is wrong."""


class JobError(Exception):
    """A job cannot go on. The message names the cause and the cure, and needs no traceback."""

"""Delete the results that no experiment uses."""

from synbasin.pipeline.jobs.job import Job
from synbasin.pipeline.jobs.list_unused import is_in_own_folder, listed, unused_files
from synbasin.pipeline.paths import receipt_of


def run(job: Job) -> None:
    files = unused_files(job)
    amount = listed(files)
    for path in files:
        path.unlink()
        receipt_of(path).unlink(missing_ok=True)
    for folder in {path.parent for path in files if is_in_own_folder(path)}:
        if not any(folder.iterdir()):
            folder.rmdir()
    print(f"Deleted {amount}.")

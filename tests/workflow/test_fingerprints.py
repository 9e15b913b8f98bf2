"""A fingerprint covers the code that a job executes."""

from project import Project, copy_of_source


def test_code_that_is_edited_during_a_run_writes_nothing_under_the_old_name(tmp_path):
    source_ = copy_of_source(tmp_path / "source")
    cues = source_ / "workflow" / "scripts" / "synbasin" / "model" / "cue.py"
    with (source_ / "Snakefile").open("a") as snakefile:
        snakefile.write(f"\nonstart:\n    open({str(cues)!r}, 'a').write('EDITED = 1')\n")
    project = Project(tmp_path / "work", source_).configure()
    assert "edited during the run" in project.run("run", succeeds=False).output
    assert not project.files("trials/*/*")

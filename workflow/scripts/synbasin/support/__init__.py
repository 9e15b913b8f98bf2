"""What knows nothing of the model: files, versions and hashes, ranges, and progress."""

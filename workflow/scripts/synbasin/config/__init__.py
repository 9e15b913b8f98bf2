"""From YAML to checked experiments."""

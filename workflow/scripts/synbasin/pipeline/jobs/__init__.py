"""What each rule's command does. `dag/settings.py` says which function is the body of which job."""

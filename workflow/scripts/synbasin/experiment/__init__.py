"""Conditions, their trials and their tables. An experiment is handed its `measure`."""

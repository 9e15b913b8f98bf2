"""From trials and theory to the tables that figures and claims read."""

"""Which synapse corrects errors best: a search, and its confirmation on new networks."""

"""What an experiment records, for measured and simulated runs alike."""

"""The job queue. No other package reads or writes a job's row."""

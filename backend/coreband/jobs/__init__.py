"""Claim a job, run it, store its outcome. The local and the Celery runner share all of it."""

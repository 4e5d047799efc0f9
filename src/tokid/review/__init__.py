"""`tokid review`: correct a model's suggestions in the browser while it retrains."""

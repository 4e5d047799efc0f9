"""What is particular to newsletters: values for dates, amounts and numbers, and summaries of archives."""

"""Scoring models against labelled text: metrics, cross-validation, pictures and reports."""

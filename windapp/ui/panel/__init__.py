"""The side panel, made from the declarations of estimators and settings."""

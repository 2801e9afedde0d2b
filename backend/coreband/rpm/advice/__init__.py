"""The mathematics behind advice: on one project, or on a portfolio that was picked by hand."""

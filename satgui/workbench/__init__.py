"""What the pages share: the run, its panels, and the classes that pages and views derive from."""

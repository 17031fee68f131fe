"""The main window: pages, menus, files and recovery."""

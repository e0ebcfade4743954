"""The page that `explore` writes: its data, its markup and, in script/, the program that runs in the browser."""

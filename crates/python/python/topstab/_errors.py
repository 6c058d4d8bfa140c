"""The two failures that callers may want to tell from other bad values."""


class DamagedIndexError(ValueError):
    """A file is damaged, cut off, too new or no index, or a folder of shards is incomplete."""


class ReplacedIndexError(ValueError):
    """The file of a pickled index was replaced after it was opened."""

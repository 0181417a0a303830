"""One measure of progress over work that comes in stages."""

from collections.abc import Callable, Sequence

Progress = Callable[[int, int], None]

_WHOLE = 100


def in_stages(progress: Progress | None, sizes: Sequence[float]) -> list[Progress]:
    """A callback for each stage, which moves `progress` on by that stage's share of the `sizes`.

    >>> first, second = in_stages(print, [3, 1])
    >>> second(1, 2)
    88 100
    """
    total = sum(sizes) or 1

    def stage(number: int) -> Progress:
        def tell(done: int, of: int) -> None:
            if progress:
                progress(round(_WHOLE * (sum(sizes[:number]) + sizes[number] * done / max(of, 1)) / total), _WHOLE)

        return tell

    return [stage(number) for number in range(len(sizes))]

"""What every material tells a study, the two solvers and the tests about itself."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, NamedTuple, Self, TypeAlias

from fastfrag.structures.materials.keys import MaterialKeys

#: The name of a function of OpenSeesPy, and then its arguments. A material or a section among them
#: stands for its tag, and is defined first. That is how one material can hold another.
Command: TypeAlias = tuple[Any, ...]


class SecantSwitch(float):
    """A law's parameter of 0, which becomes 1 where damping follows the element's tangent.

    The law then gives the secant over the step, which is what OpenSees damps on. Elsewhere it gives
    the slope, with which Newton's method reaches the same answer far more surely.
    """


class Law(NamedTuple):
    """A material as the compiled solver takes it.

    ``kernel`` names a module of `fastfrag_kernels.laws` or `fastfrag_kernels.frames.materials`,
    which says what its ``parameters`` are. The kernel keeps ``states`` numbers from one step to the
    next. A law that holds others has theirs as its ``parts``.

    A ``dashpot`` adds the stress of `Viscous`, with its three constants. A law that ``watches`` an
    element and two nodes is given their axial force and drift, by `frames.watching`.
    """

    kernel: str
    parameters: list[float]
    states: int
    parts: tuple["Law", ...] = ()
    dashpot: tuple[float, float, float] | None = None
    watches: tuple[int, int, int] | None = None


class Material(ABC):
    """A uniaxial law. In a fibre or a truss it gives stress (Pa); in a spring, force or moment."""

    #: Its name in a study, and its keys there. Without a name, only building types use it.
    law: ClassVar[str | None] = None
    Keys: ClassVar[type[MaterialKeys]] = MaterialKeys

    @classmethod
    def from_keys(cls, **constants: Any) -> Self:
        """Build the material from the values of its keys, which by default are its fields."""
        return cls(**constants)

    @classmethod
    @abstractmethod
    def samples(cls) -> dict[Self, float]:
        """Instances for the tests to cycle, each with a strain at about which it yields."""

    @abstractmethod
    def opensees(self, tag: int) -> list[Command]:
        """The commands that define it as the ``uniaxialMaterial`` with that tag."""

    def compiled(self) -> Law | None:
        """Its form for the compiled solver. Without one, its frames run on OpenSees."""
        return None

    def parts(self) -> tuple["Material", ...]:
        """The materials that it holds, as a wrapper does."""
        return ()

    def uncompiled(self) -> "Material | None":
        """The innermost material, itself or one that it holds, that has no compiled form."""
        if self.compiled() is not None:
            return None
        return next(filter(None, (part.uncompiled() for part in self.parts())), self)

    def revision(self) -> str:
        """A name for how the solvers follow the law, where stores may hold results of another way.

        It enters a frame's digest, so that only the analyses of frames with this law are run
        again. A material that holds others includes their revisions.
        """
        return "".join(part.revision() for part in self.parts())

    def initial_stiffness(self) -> float | None:
        """The slope at the origin, if known. By default it is the field ``stiffness``."""
        return getattr(self, "stiffness", None)

    def yield_strain(self) -> float | None:
        """The strain at yield, if known, by which a section finds constants in the wrong units."""
        return None


def uniaxial(name: str, tag: int, *numbers: float) -> Command:
    """The command of a ``uniaxialMaterial`` as far as its arguments are real numbers."""
    return "uniaxialMaterial", name, tag, *map(float, numbers)

"""`lngamma.torch`, against the ufuncs, mpmath and PyTorch's own checks."""

import runpy

import numpy as np
import pytest
import torch
from cases import MIXED, ORDINARY, POINTS, arguments_of_every_type, assert_derivative, places, shifted_to_complex

import lngamma
import lngamma.torch
from lngamma._frameworks import tensors as tensors_module
from support import COMPLEX, FAMILY, ROOT, assert_same_bits

KINDS = [*ORDINARY.items(), *((name, shifted_to_complex(name, ORDINARY[name])) for name in COMPLEX)]


def tensors(name, point, shape=()):
    made = [torch.tensor(np.full(shape if k else shape[:1], x)) for k, x in enumerate(point)]
    return tuple(tensor.requires_grad_(k in places(name)) for k, tensor in enumerate(made))


@pytest.mark.parametrize("name", FAMILY)
def test_values_have_the_ufuncs_bits(name):
    for arguments in arguments_of_every_type(name):
        got = getattr(lngamma.torch, name)(*map(torch.from_numpy, arguments))
        assert_same_bits(got.numpy(), FAMILY[name](*arguments))


@pytest.mark.parametrize(("name", "point"), POINTS, ids=str)
def test_first_and_second_derivatives(name, point):
    def by(value, argument):
        return torch.autograd.grad(value, argument, torch.ones_like(value), create_graph=True)[0].conj()

    arguments = tensors(name, point)
    for first in places(name):
        slope = by(getattr(lngamma.torch, name)(*arguments), arguments[first])
        assert_derivative(slope.item(), name, point, (first,))
        for second in places(name):
            assert_derivative(by(slope, arguments[second]).item(), name, point, (first, second))


@pytest.mark.parametrize(("name", "point"), KINDS, ids=str)
def test_pytorchs_own_checks(name, point):
    function, arguments = getattr(lngamma.torch, name), tensors(name, point, (2, 2))
    assert torch.autograd.gradcheck(function, arguments, check_forward_ad=True, fast_mode=True)
    assert torch.autograd.gradgradcheck(function, arguments, check_fwd_over_rev=True, fast_mode=True)
    if name in ("loggamma", "rgamma", "polygamma", "betaln", "multigammaln", "hurwitz_zeta"):
        assert set(torch.library.opcheck(getattr(torch.ops.lngamma, name), arguments).values()) == {"SUCCESS"}


@pytest.mark.parametrize(("name", "x"), [("gamma", 2.3), ("rgamma", -3.0), ("stirling_remainder", 6.0)])
def test_forward_and_reverse_modes_nest(name, x):
    forward, reverse, function = torch.func.jacfwd, torch.func.jacrev, getattr(lngamma.torch, name)
    for a, b, c in ((forward, forward, forward), (reverse, forward, reverse), (forward, reverse, reverse)):
        assert_derivative(a(b(c(function)))(torch.tensor(x, dtype=torch.float64)).item(), name, (x,), (0, 0, 0))


def test_types_and_broadcasting_follow_pytorch():
    x, f = torch.ones(2, 1), lngamma.torch
    assert [f.beta(x, b).dtype for b in (2.0, torch.tensor(2.0).double(), 1j)] == [torch.float32] * 2 + [
        torch.complex64
    ]
    assert f.poch(x, torch.arange(3)).tolist() == [[1, 1, 2]] * 2
    assert [f.gamma(a).dtype for a in (3, torch.arange(2), x.bfloat16())] == [torch.float32] * 2 + [torch.bfloat16]
    assert f.betaln(0.1, x.double())[0].item() == lngamma.betaln(0.1, 1)
    assert f.psi(torch.empty(0, 2, device="meta")).shape == (0, 2)
    with pytest.raises(TypeError, match="only real"):
        f.gammaln(x * 1j)


def test_conjugated_and_strided_tensors_and_no_copy(monkeypatch):
    z = torch.randn(4, 6, dtype=torch.complex128, generator=torch.Generator().manual_seed(0))
    for view in (z.conj(), z.T[::2], z.conj().imag, z[:, :1].expand(4, 3)):
        assert_same_bits(lngamma.torch.gamma(view).numpy(), lngamma.gamma(view.numpy(force=True)))
    seen, view = [], z.T[1::2]
    monkeypatch.setattr(tensors_module, "threaded", lambda _, array, threads, out: seen.extend([array, out]))
    result = lngamma.torch.gamma(view)
    assert [array.ctypes.data for array in seen] == [view.data_ptr(), result.data_ptr()]


def test_vmap_and_compile():
    x = torch.linspace(1, 3, 12, dtype=torch.float64).reshape(3, 4)
    for function in (lngamma.torch.betaln, torch.ops.lngamma.betaln):
        assert torch.equal(torch.func.vmap(function, (1, None))(x, x[:2, :3]), function(x.T[:, None], x[:2, :3]))

    def loss(x):
        return (lngamma.torch.pochln(x, 0.5) * lngamma.torch.rgamma(-x) + lngamma.torch.polygamma(1, x)).sum()

    expected = torch.func.grad(loss)(x)
    torch.testing.assert_close(torch.compile(torch.func.grad(loss), fullgraph=True, backend="aot_eager")(x), expected)
    torch.compile(loss, fullgraph=True, backend="aot_eager")(x.requires_grad_()).backward()
    torch.testing.assert_close(x.grad, expected)


def test_a_whole_number_has_no_gradient():
    n = torch.tensor(3.0, requires_grad=True)
    for value in (lngamma.torch.polygamma(n, 2.0), lngamma.torch.multigammaln(5.0, n)):
        with pytest.raises(TypeError, match="whole number"):
            value.backward()


def test_the_example_checks_its_own_answer(capsys):
    runpy.run_path(str(ROOT / "examples/frameworks/negative_binomial_in_torch.py"), run_name="__main__")
    assert "error" in capsys.readouterr().out


def test_a_real_argument_beside_a_complex_one():
    function, (s, q) = lngamma.torch.hurwitz_zeta, tensors(*MIXED)
    parts = [torch.autograd.grad(part(function(s, q)), s)[0].item() for part in (torch.real, torch.imag)]
    assert_derivative(complex(*parts), *MIXED, (0,))
    assert function(s, 1j).dtype == torch.complex128 and function(2, q.to(torch.complex64)).dtype == torch.complex64
    with pytest.raises(TypeError, match="argument 1 of hurwitz_zeta is real"):
        function(q, q)

"""`lngamma.jax`, against the ufuncs and mpmath."""

import pickle
import re
import runpy
from pathlib import Path

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from cases import MIXED, ORDINARY, POINTS, arguments_of_every_type, assert_derivative, places
from jax.test_util import check_grads

import lngamma
import lngamma.jax
from lngamma._frameworks import xla_interface
from support import FAMILY, ROOT, assert_same_bits, run_python

jax.config.update("jax_enable_x64", True)


@pytest.mark.parametrize("name", FAMILY)
def test_values_have_the_ufuncs_bits(name):
    for arguments in arguments_of_every_type(name):
        assert_same_bits(getattr(lngamma.jax, name)(*arguments), FAMILY[name](*arguments))


@pytest.mark.parametrize(("name", "point"), POINTS, ids=str)
def test_first_and_second_derivatives(name, point):
    function, holomorphic = getattr(lngamma.jax, name), any(isinstance(x, complex) for x in point)
    for first in places(name):
        slope = jax.grad(function, first, holomorphic=holomorphic)
        assert_derivative(slope(*point), name, point, (first,))
        for second in places(name)[first - len(point) :] if len(places(name)) > 1 else [first]:
            outer = jax.jacfwd if first != second else jax.jacrev
            assert_derivative(outer(slope, second, holomorphic=holomorphic)(*point), name, point, (first, second))


@pytest.mark.parametrize(
    ("name", "point"),
    [
        ("rgamma", (-3.0,)),
        ("barnesg", (-2.0,)),
        ("pochln", (1e13, 0.5)),
        ("stirling_remainder", (6.0,)),
        ("poch", (-3.0, 2.0)),
    ],
)
def test_third_derivatives(name, point):
    third = jax.jacfwd(jax.grad(jax.grad(getattr(lngamma.jax, name))))(*point)
    if name == "poch":  # z·(z + 1), between two poles
        assert (jax.grad(lngamma.jax.poch)(*point), third) == pytest.approx((-5, 0), abs=1e-14)
    else:
        assert_derivative(third, name, point, (0, 0, 0))


def test_the_gradient_of_a_real_function_of_a_complex_number_follows_jaxs_convention():
    ours = jax.grad(lambda z: abs(lngamma.jax.poch(z, 2)))(1 + 2j)
    assert ours == pytest.approx(jax.grad(lambda z: abs(z * (z + 1)))(1 + 2j))


def test_types_and_broadcasting_follow_jax():
    x = jnp.ones((2, 1), "float32")
    assert (lngamma.jax.beta(x, 2.0).dtype, lngamma.jax.beta(x, 1j).dtype) == ("float32", "complex64")
    assert lngamma.jax.polygamma(jnp.arange(3), x).dtype == "float32"
    assert lngamma.jax.poch(x, jnp.arange(3)).tolist() == [[1, 1, 2]] * 2
    assert [lngamma.jax.gamma(a).dtype for a in (3, jnp.bfloat16(3), jnp.zeros((0, 2)))] == [
        "float64",
        "bfloat16",
        "float64",
    ]
    with jax.enable_x64(False):
        assert lngamma.jax.psi(3).dtype == "float32"
    assert pickle.loads(pickle.dumps(lngamma.jax.gamma)) is lngamma.jax.gamma
    with pytest.raises(TypeError, match="only real"):
        lngamma.jax.gammaln(1j)


def test_jit_vmap_and_scan_run_without_a_callback():
    x = jnp.linspace(1, 3, 12).reshape(3, 4)
    mapped = jax.jit(jax.vmap(lngamma.jax.betaln, (1, None)))
    assert_same_bits(mapped(x, x[:, 0]), lngamma.betaln(np.asarray(x).T, np.asarray(x[:, 0])))
    text = mapped.lower(x, x[:, 0]).as_text()
    assert "@lngamma" in text and "callback" not in text

    def total(n, x):
        return jax.lax.scan(lambda s, row: (s + lngamma.jax.polygamma(n, row).sum(), None), 0.0, x)[0]

    np.testing.assert_allclose(jax.jit(jax.grad(total, 1))(1.0, x), lngamma.polygamma(2, np.asarray(x)), rtol=1e-15)


def test_a_whole_number_has_no_gradient():
    for function, place in ((lngamma.jax.polygamma, 0), (lngamma.jax.multigammaln, 1)):
        with pytest.raises(TypeError, match="whole number"):
            jax.grad(function, place)(3.0, 3.0)


HEADER = Path(jax.ffi.include_dir(), "xla/ffi/api/c_api.h").read_text("utf-8")


def header_with(folder, *changes):
    text = HEADER
    for old, new in changes:
        text, count = re.subn(old, new, text)
        assert count, old
    (folder / "xla/ffi/api").mkdir(parents=True)
    (folder / "xla/ffi/api/c_api.h").write_text(text, "utf-8")
    return str(folder)


def test_the_header_may_rename_anything_and_append_to_a_structure(tmp_path):
    renamed = [(r"XLA_FFI_(Buffer|Args|Attrs|DataType|Future_Create)\b", r"XLA_FFI_New\1"), (r"\bctx\b", "context")]
    folder = header_with(tmp_path, *renamed, (r"(XLA_FFI_Error_Code errc;)", r"\1 char* more;"))
    assert xla_interface.checked_version(folder) == xla_interface.checked_version(jax.ffi.include_dir())
    assert set(xla_interface.LAYOUTS) <= {name[8:] for name in re.findall(r"struct (\w+) \{", HEADER)}


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("API_MAJOR 0", "API_MAJOR 1", "major version is 1"),
        ("int64_t rank;", "int64_t more; int64_t rank;", "Buffer has another layout"),
        ("int64_t rank;", "int32_t rank;", "Buffer has another layout"),
        (r"(XLA_FFI_ArgType\* types;)(.*\s+)(void\*\* args;)", r"\3\2\1", "CallFrame has another layout"),
        (r".*STRUCT_FIELD\(XLA_FFI_Stream_Get\);", "", "ThreadPool_Schedule has the number 10"),
        ("DataType_F64 = 12", "DataType_F64 = 13", "F64 has the number 13"),
    ],
)
def test_a_changed_layout_is_noticed(tmp_path, old, new, cause):
    with pytest.raises(xla_interface.UnknownInterfaceError, match=cause):
        xla_interface.checked_version(header_with(tmp_path, (old, new)))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("jax.ffi.include_dir = lambda: 'nowhere'", "header cannot be read"),
        ("del jax.ffi.register_ffi_target", "attribute"),
    ],
)
def test_an_unexpected_interface_warns_once_and_falls_back_to_a_callback(change, cause):
    code = f"""
import jax, warnings
{change}
with warnings.catch_warnings(record=True, action="always") as caught:
    import lngamma.jax
    f = jax.jit(jax.vmap(jax.value_and_grad(lngamma.jax.gamma)))
    x = jax.numpy.array([4.0, 5.0])
    print(f(x)[0], "callback" in f.lower(x).as_text())
print([{cause!r} in str(each.message) for each in caught if "lngamma" in str(each.message)])"""
    assert run_python(code) == "[ 6. 24.] True\n[True]"


@pytest.mark.parametrize(
    ("operands", "attributes", "cause"),
    [
        ([np.ones(4, "f")], {"kernel": "gamma d"}, "type"),
        ([np.ones(3)], {"kernel": "gamma d"}, "size"),
        ([np.ones(4)], {"kernel": "poch d"}, "number of operands"),
        ([np.ones(4)], {}, "one attribute"),
        ([np.ones(4)], {"kernel": 1.5}, "one attribute"),
    ],
)
def test_the_handler_refuses_a_call_that_does_not_fit_its_loop(operands, attributes, cause):
    with pytest.raises(Exception, match=f"lngamma: .*{cause}"):
        jax.ffi.ffi_call("lngamma", jax.ShapeDtypeStruct((4,), "d"))(*operands, **attributes).block_until_ready()


def test_the_binomial_distribution_function_has_a_gradient_at_every_count():
    k = jnp.arange(11.0)
    slopes = jax.vmap(jax.grad(lambda q: lngamma.jax.betaincc(k + 1, 10 - k, q).sum()))(jnp.array([0.0, 0.3, 1.0]))
    np.testing.assert_allclose(slopes, -10, rtol=1e-14)  # the sum is 11 less the mean


def test_the_example_checks_its_own_answer(capsys):
    runpy.run_path(str(ROOT / "examples/frameworks/fftlog_order_in_jax.py"), run_name="__main__")
    assert "error" in capsys.readouterr().out


def test_the_tails_have_their_derivatives_down_to_subnormals():
    assert jax.grad(lngamma.jax.gammaincc, 1)(1.0, 720.0).item() == pytest.approx(-np.exp(-720.0), rel=1e-9, abs=0)
    for name in ("log_gammaincc", "betaincinv"):
        check_grads(getattr(lngamma.jax, name), ORDINARY[name], order=2)
    with pytest.raises(NotImplementedError, match="first and second"):
        jax.grad(jax.grad(jax.grad(lngamma.jax.gammainc)))(2.0, 1.0)


def test_a_real_argument_beside_a_complex_one():
    function, point = lngamma.jax.hurwitz_zeta, MIXED[1]
    in_q = jax.grad(lambda s, q: function(s, q).real, 1)
    for path, f in (((0,), function), ((0, 0), jax.jacfwd(function)), ((1, 0), in_q)):
        parts = [jax.grad(lambda s, q, f=f, part=part: part(f(s, q)))(*point) for part in (jnp.real, jnp.imag)]
        assert_derivative(complex(*parts), *MIXED, path)
    assert function(np.float64(2), np.complex64(1j)).dtype == "D" and function(2, np.complex64(1j)).dtype == "F"
    with pytest.raises(TypeError, match="argument 1 of hurwitz_zeta is real"):
        function(2j, 1.0)

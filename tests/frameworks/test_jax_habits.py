"""`lngamma.jax` beside `jax.scipy.special`: types, keywords, devices and export."""

import inspect

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from jax.experimental import checkify
from jax.scipy import special

import lngamma
import lngamma.jax
from support import FAMILY, assert_same_bits, run_python

jax.config.update("jax_enable_x64", True)
SHARED = [name for name in FAMILY if hasattr(special, name)]


@pytest.mark.parametrize("x64", [False, True])
@pytest.mark.parametrize("name", ["gammaln", "digamma", "betaln"])
def test_types_are_weak_where_jaxs_are(name, x64):
    with jax.enable_x64(x64):
        for x in (
            2.5,
            3,
            True,
            10**10,
            np.float32(2),
            jnp.asarray(2.5),
            jnp.ones(2, "f"),
            jnp.arange(1, 3),
            np.ones(2),
        ):
            ours, theirs = (getattr(m, name)(*[x, 1.5][: FAMILY[name].nin]) for m in (lngamma.jax, special))
            assert ours.dtype == theirs.dtype, x
            assert name == "betaln" or ours.weak_type == theirs.weak_type, x
            np.testing.assert_allclose(ours, theirs, rtol=1e-5, atol=1e-6)
        assert (lngamma.jax.betaln(2.0, 3) * jnp.ones(2, "bfloat16")).dtype == "bfloat16"


@pytest.mark.parametrize("name", SHARED)
def test_keywords_have_jaxs_names(name):
    names = list(inspect.signature(getattr(special, name)).parameters)
    values = {"polygamma": (1, 2.5), "multigammaln": (4.5, 2)}.get(name, (2.5, 0.75, 0.25)[: len(names)])
    keywords = dict(reversed(list(zip(names, values, strict=True))))
    assert getattr(lngamma.jax, name)(**keywords) == pytest.approx(float(getattr(special, name)(**keywords)), rel=1e-6)
    with pytest.raises(TypeError, match="argument"):
        getattr(lngamma.jax, name)(*values, 1.0)


def test_it_runs_with_jit_disabled_and_under_checkpoint_and_strict_promotion():
    with jax.disable_jit():
        assert jax.grad(lngamma.jax.poch)(3.0, 2) == pytest.approx(7)
    with jax.numpy_dtype_promotion("strict"), jax.numpy_rank_promotion("raise"):
        total = jax.checkpoint(lambda x: jax.vmap(lngamma.jax.poch, (0, None))(x, 2.0).sum())
        assert jax.grad(total)(jnp.ones((2, 3), "f")).tolist() == [[3] * 3] * 2


@pytest.mark.parametrize("count", [2**14 - 1, 2**14, 300_001])
def test_long_arrays_have_the_ufuncs_bits_on_xlas_threads(count):
    a, b = np.random.default_rng(0).uniform(-20, 300, (2, count))
    for _ in range(20):
        assert_same_bits(lngamma.jax.betaln(a, b), lngamma.betaln(a, b))
    assert_same_bits(lngamma.jax.polygamma(1, a + 1j), lngamma.polygamma(1, a + 1j))


ON_FOUR_DEVICES = """
import jax, jax.numpy as jnp, numpy as np, lngamma.jax
from jax.scipy import special
from jax.sharding import AxisType, NamedSharding, PartitionSpec as P
jax.config.update("jax_enable_x64", True)
def compare(run):
    ours, theirs = run(lngamma.jax.betaln), run(special.betaln)
    for a, b in zip(jax.tree.leaves(ours), jax.tree.leaves(theirs), strict=True):
        np.testing.assert_allclose(a, b, rtol=1e-5)
        assert a.sharding.is_equivalent_to(b.sharding, a.ndim), (a.sharding, b.sharding)
def placed(kind):
    mesh = jax.make_mesh((2, 2), ("i", "j"), axis_types=(kind, kind))
    return mesh, jax.device_put(jnp.arange(1.0, 33).reshape(4, 8) / 5.1, NamedSharding(mesh, P("i", "j")))
"""
SCENES = {
    "manual": """
mesh, x = placed(AxisType.Auto)
def run(f):
    total = lambda a, x: jax.lax.psum(f(a, x).sum(), ("i", "j"))
    mapped = jax.shard_map(total, mesh=mesh, in_specs=(P(), P("i", "j")), out_specs=P())
    # JAX 0.8 cannot vmap a psum here, as the hessian does, whatever the function.
    second = jax.hessian(mapped) if jax.__version_info__ >= (0, 9) else jax.grad(jax.grad(mapped))
    return jax.jit(lambda a, x: (jax.value_and_grad(mapped, (0, 1))(a, x), second(a, x)))(2.0, x)
compare(run)
eager = lambda a, x: jax.lax.psum(lngamma.jax.betaln(a, x).sum(), "i")
eager = jax.shard_map(eager, mesh=jax.make_mesh((4,), ("i",), (AxisType.Auto,)), in_specs=(P(), P("i")), out_specs=P())
np.testing.assert_allclose(jax.grad(eager)(2.0, jnp.arange(1.0, 5)), -3.7)""",
    "explicit": """
mesh, x = placed(AxisType.Explicit)
with jax.set_mesh(mesh):
    compare(lambda f: (f(2.0, x), f(jnp.ones(8), x), jax.jit(jax.vmap(f, (None, 1)))(2.0, x)))
    compare(lambda f: jax.grad(lambda a, x: f(a, x).sum(), (0, 1))(2.0, x))""",
    "automatic": """
mesh, x = placed(AxisType.Auto)
step = lambda f: jax.jit(jax.value_and_grad(lambda a, x: f(a, x).sum(), (0, 1)))
compare(lambda f: (jax.jit(f)(2.0, x), step(f)(2.0, x)))
text = step(lngamma.jax.betaln).lower(2.0, x).compile().as_text()
assert "all-gather" not in text and "f64[2,4,1]" in text""",
    "pmap": "compare(lambda f: jax.pmap(jax.grad(f))(jnp.arange(1.0, 5), jnp.ones(4)))",
}


@pytest.mark.parametrize("scene", SCENES)
def test_several_devices(scene):
    flags = "--xla_force_host_platform_device_count=4"
    assert run_python(ON_FOUR_DEVICES + SCENES[scene] + "\nprint('agreed')", XLA_FLAGS=flags) == "agreed"


def test_an_exported_model_runs_in_a_process_that_imports_the_module(tmp_path):
    shape = jax.ShapeDtypeStruct(jax.export.symbolic_shape("n"), "f")
    allowed = [jax.export.DisabledSafetyCheck.custom_call("lngamma")]
    model = jax.export.export(jax.jit(lambda x: lngamma.jax.poch(x, 2.0)), disabled_checks=allowed)(shape)
    (tmp_path / "model").write_bytes(content := model.serialize(vjp_order=1))
    (tmp_path / "newer").write_bytes(content.replace(b"poch f", b"zeta f"))
    code = """
import jax, pathlib, lngamma.jax
x = jax.numpy.array([3.0, 4.0])
load = lambda name: jax.export.deserialize(bytearray(pathlib.Path(name).read_bytes())).call
print(load("model")(x), jax.grad(lambda x: load("model")(x).sum())(x))
try:
    load("newer")(x).block_until_ready()
except Exception as error:
    print("no function or derivative 'zeta'" in str(error))"""
    assert run_python(code, tmp_path) == "[12. 20.] [7. 9.]\nTrue"


def test_a_process_ends_while_a_loaded_model_still_runs(tmp_path):
    allowed = [jax.export.DisabledSafetyCheck.custom_call("lngamma")]
    model = jax.export.export(jax.jit(lambda x: lngamma.jax.digamma(x * x) + 1), disabled_checks=allowed)
    (tmp_path / "model").write_bytes(model(np.ones(10**5, "f")).serialize())
    code = """
import jax, pathlib, lngamma.jax
jax.export.deserialize(bytearray(pathlib.Path("model").read_bytes())).call(jax.numpy.ones(10**5))
print("not awaited")"""
    assert run_python(code, tmp_path) == "not awaited"


@pytest.mark.parametrize(("primal", "cotangent"), [("d", "f"), ("f", "d"), ("f", "bfloat16")])
def test_a_users_rule_may_give_a_cotangent_of_another_type(primal, cotangent):
    identity = jax.custom_vjp(lambda y: y)
    identity.defvjp(lambda y: (y, None), lambda _, g: (g.astype(cotangent),))
    x = np.linspace(0.1, 0.9, 9, dtype=primal)
    got = jax.grad(lambda x: identity(lngamma.jax.betainc(2, 2, x)).sum())(x)
    np.testing.assert_allclose(got, 6 * x * (1 - x), rtol=1e-6)


@pytest.mark.parametrize("module", [special, lngamma.jax], ids=["own", "ours"])
def test_nans_are_found_by_debug_nans_and_checkify(module):
    x = jnp.array([1.0, -1.0])
    with jax.debug_nans(True):
        assert module.gammainc(2.0, x[:1]) > 0
        for call in (lambda: module.gammainc(2.0, x), lambda: jax.grad(module.gammainc)(2.0, x[1])):
            with pytest.raises(FloatingPointError, match="nan"):
                call()
    checked = jax.jit(checkify.checkify(module.gammainc, checkify.float_checks))
    assert checked(2.0, x[:1])[0].get() is None and "nan" in checked(2.0, x)[0].get()


@pytest.mark.parametrize("name", ["gammaincinv", "gammainccinv"])
def test_a_gamma_quantiles_probability_is_y_or_p(name):
    function = getattr(lngamma.jax, name)
    assert function(2.0, y=0.3) == function(a=2.0, p=0.3) == FAMILY[name](2, 0.3)
    with pytest.raises(TypeError, match="argument"):
        function(2.0, y=0.3, p=0.3)

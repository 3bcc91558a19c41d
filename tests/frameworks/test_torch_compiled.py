"""`lngamma.torch` in compiled and exported models, and beside tensors and threads of unusual kinds."""

import pytest
import torch
from torch._dynamo.testing import CompileCounter
from torch.autograd import forward_ad

import lngamma
import lngamma.torch as lt
from support import assert_same_bits, run_python

pytestmark = pytest.mark.filterwarnings(
    "ignore::DeprecationWarning", "ignore::FutureWarning", "ignore:Guards may run slower"
)


@pytest.fixture(autouse=True)
def fresh_compiler():
    torch.compiler.reset()


def points(*shape):
    return torch.rand(shape, dtype=torch.float64, generator=torch.Generator().manual_seed(1)) + 2.5


def test_a_symbolic_number_keeps_its_digits():
    compiled = torch.compile(lambda x: lt.pochln(x, 1 / len(x)), fullgraph=True, backend="aot_eager")
    for length in (3, 7, 11):
        assert_same_bits(compiled(points(length)).numpy(), lngamma.pochln(points(length).numpy(), 1 / length))


def test_a_float_argument_does_not_recompile_for_each_value():
    counter = CompileCounter()
    compiled = torch.compile(lambda x, m: lt.pochln(x, m), fullgraph=True, backend=counter)
    for m in (0.1, 0.2, 0.3, 0.4, 0.6):
        assert_same_bits(compiled(points(4), m).numpy(), lngamma.pochln(points(4).numpy(), m))
    assert counter.frame_count <= 2


@pytest.mark.parametrize("backend", ["eager", "aot_eager"])
def test_forward_mode_in_a_compiled_function(backend):
    def by_dual(x):
        with forward_ad.dual_level():
            return forward_ad.unpack_dual(lt.gammaln(forward_ad.make_dual(x, 2 * x))).tangent

    def by_jvp(x):
        return torch.func.jvp(lt.gammaln, (x,), (2 * x,))[1]

    x = points(4)
    for function in (by_dual, by_jvp):
        torch.testing.assert_close(torch.compile(function, backend=backend)(x), 2 * x * lt.digamma(x))


def test_more_functions_than_the_recompilation_limit():
    functions = lt.gamma, lt.rgamma, lt.gammaln, lt.digamma, lt.barnesg, lt.barnesgln, lt.digammainv, lt.loggamma
    functions += lambda x: lt.polygamma(1, x), lambda x: lt.beta(x, 2)
    compiled = torch.compile(lambda x: [f(x) for f in functions], fullgraph=True, backend="aot_eager")
    torch.testing.assert_close(compiled(points(3)), [f(points(3)) for f in functions], rtol=0, atol=0)


def test_export_with_a_dynamic_batch_and_a_parameter_for_each_column():
    class Model(torch.nn.Module):
        def __init__(self):
            super().__init__()
            self.shape = torch.nn.Parameter(points(3))

        def forward(self, x):
            return lt.gammainc(self.shape, x), lt.gammaln(x[x > 3])

    batch = {"x": {0: torch.export.Dim("batch")}}
    exported = torch.export.export(Model(), (points(4, 3),), dynamic_shapes=batch).module()
    for rows in (2, 3, 9):
        torch.testing.assert_close(exported(points(rows, 3)), Model()(points(rows, 3)), rtol=0, atol=0)


def test_a_number_stays_on_the_cpu_whatever_the_default_device():
    x = points(3)
    with torch.device("meta"):
        result = lt.pochln(x, 0.1)
    assert_same_bits(result.numpy(), lngamma.pochln(x.numpy(), 0.1))


def test_vmap_promotes_as_a_loop_does():
    vector, scalars = points(3).float(), points(4)
    mapped = torch.func.vmap(lambda m: lt.pochln(vector, m))(scalars)
    torch.testing.assert_close(mapped, torch.stack([lt.pochln(vector, m) for m in scalars]), rtol=0, atol=0)


def test_compiled_autograd():
    x = points(3).requires_grad_()
    with torch._dynamo.config.patch(compiled_autograd=True):
        torch.compile(lambda x: lt.gammaln(x).sum().backward(), backend="aot_eager")(x)
    torch.testing.assert_close(x.grad, lt.digamma(x.detach()))


def test_jagged_and_sparse_tensors_are_refused():
    with pytest.raises(NotImplementedError, match="lngamma"):
        lt.gammaln(torch.nested.nested_tensor([points(2), points(3)], layout=torch.jagged))
    with pytest.raises((TypeError, NotImplementedError), match=r"(?i)sparse"):
        lt.gammaln(points(3).to_sparse())


def test_a_long_call_in_a_thread_that_outlives_the_main_one():
    code = """
import threading, torch, lngamma.torch
def work():
    threading.main_thread().join()
    print(lngamma.torch.gamma(torch.full((700, 1400), 5.0)[:, ::2]).mean().item())
torch.set_num_threads(2)
threading.Thread(target=work).start()"""
    assert run_python(code) == "24.0"

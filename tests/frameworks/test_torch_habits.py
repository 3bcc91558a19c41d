"""`lngamma.torch.gammaln` beside `torch.lgamma`: each habit must give the same with both."""

import io
import pickle

import pytest
import torch
from torch.autograd import forward_ad
from torch.fx.experimental.proxy_tensor import make_fx
from torch.utils._python_dispatch import TorchDispatchMode
from torch.utils.checkpoint import checkpoint

import lngamma
import lngamma.torch
from lngamma._frameworks import tensors
from support import assert_same_bits, run_python

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
needs_torchscript = pytest.mark.skipif(not hasattr(torch.jit, "trace"), reason="this PyTorch has no TorchScript")


def points(*shape):
    return torch.rand(shape or (5,), dtype=torch.float64, generator=torch.Generator().manual_seed(len(shape))) + 2.5


def gradient(f, x):
    return torch.autograd.grad(f(x.requires_grad_()).sum(), x)[0]


def edited_in_place(f):
    def edit(x):
        y = f(x)
        y += 1
        return y.mul_(3)

    return gradient(edit, points())


def with_out(f):
    x, wider, empty = points(), torch.empty(5, dtype=torch.complex128), torch.empty(0)
    assert f(x, out=wider) is wider and f(x, out=empty) is empty and f(x, out=x) is x
    for argument, out in ((x, torch.empty(5, dtype=torch.int64)), (points().requires_grad_(), x)):
        with pytest.raises(RuntimeError, match=r"can't be cast|out="):
            f(argument, out=out)
    return x, wider, empty


def memory_formats(f):
    image = points(2, 3, 4, 5)
    given = (
        image.to(memory_format=torch.channels_last),
        image.transpose(0, 3),
        image[..., ::2],
        image[:1].expand_as(image),
    )
    return [(f(x), torch.tensor(f(x).stride())) for x in given]


def resized(f):
    x = points(3, 4)
    y, z = f(x), f(x.T)
    return [tensor.resize_(100).shape[0] for tensor in (x, y, z)]


def in_inference_mode(f):
    with torch.inference_mode():
        y = f(points())
    parameter, strided = torch.nn.Parameter(points()), torch.nn.Parameter(points())[::2]
    with torch.inference_mode(), torch.enable_grad():
        unrecorded = [f(parameter).requires_grad, f(input=parameter).requires_grad, f(strided).requires_grad]
        unrecorded.append(f(parameter, out=torch.empty_like(parameter)).requires_grad)
    return y, y.is_inference(), f(y + 3), unrecorded


def with_a_dual(f):
    with forward_ad.dual_level():
        return forward_ad.unpack_dual(f(forward_ad.make_dual(points(), points()))).tangent


def under_a_dispatch_mode(f):
    class Counting(TorchDispatchMode):
        calls = 0

        def __torch_dispatch__(self, function, _, arguments=(), keywords=None):
            self.calls += "gamma" in str(function)
            return function(*arguments, **keywords or {})

    x = points()
    with Counting() as mode:
        return f(x), mode.calls


class Tagged(torch.Tensor):
    pass


def exported(f):
    class Model(torch.nn.Module):
        def forward(self, x):
            return f(x)

    return torch.export.export(Model(), (points(),))


def unpickled(model):
    return pickle.loads(pickle.dumps(model))


# A tracer is given other values than it saw, so that a constant in place of the call would show.
HABITS = {
    **{habit.__name__: habit for habit in (edited_in_place, with_out, memory_formats, resized, in_inference_mode)},
    **{habit.__name__: habit for habit in (with_a_dual, under_a_dispatch_mode)},
    "keyword": lambda f: f(input=points()),
    "empty and single": lambda f: (f(torch.empty(0, 3)), f(torch.tensor(2.5)), f(torch.tensor([3, 4]))),
    "negated view": lambda f: f((points() * -1j).conj().imag),
    "parameter": lambda f: gradient(f, torch.nn.Parameter(points())),
    "subclass": lambda f: type(f(points().as_subclass(Tagged))) is Tagged,
    "symbolic trace": lambda f: unpickled(torch.fx.symbolic_trace(lambda x: f(x) * 2))(points()),
    "make_fx": lambda f: make_fx(lambda x: f(x))(points())(points() + 1),
    "make_fx of a gradient": lambda f: make_fx(lambda x: gradient(f, x))(points())(points() + 1),
    "make_fx before dispatch": lambda f: make_fx(lambda x: f(x), pre_dispatch=True)(points())(points() + 1),
    "export": lambda f: exported(f).module()(points() + 1),
    "compile": lambda f: gradient(torch.compile(lambda x: f(x) * 2, fullgraph=True, backend="aot_eager"), points()),
    "functionalize": lambda f: torch.func.functionalize(lambda x: f(x.clone().add_(1)).mul_(2))(points()),
    "functionalized gradient": lambda f: torch.func.functionalize(torch.func.grad(lambda x: f(x).sum()))(points()),
    "gradient of functionalize": lambda f: torch.func.grad(torch.func.functionalize(lambda x: f(x).sum()))(points()),
    "a constant inside vmap": lambda f: (lambda c: torch.func.vmap(lambda x: x * f(c))(points()))(points(2)),
    "hessian": lambda f: torch.func.hessian(lambda x: f(x).sum())(points()),
    "vectorised jacobian": lambda f: torch.autograd.functional.jacobian(f, points(), vectorize=True),
    "checkpoint": lambda f: gradient(lambda x: checkpoint(f, x, use_reentrant=False), points()),
    "autocast": lambda f: torch.autocast("cpu")(f)(points().float()),
}


@pytest.mark.parametrize("habit", HABITS)
def test_habit(habit):
    torch.testing.assert_close(HABITS[habit](lngamma.torch.gammaln), HABITS[habit](torch.lgamma), rtol=1e-5, atol=1e-7)


def test_keywords_and_numbers_are_taken_as_in_torch_special():
    x = points()
    for name, keywords in (("polygamma", {"n": 2, "input": x}), ("multigammaln", {"input": x, "p": 3})):
        torch.testing.assert_close(*(getattr(module, name)(**keywords) for module in (lngamma.torch, torch.special)))
    assert lngamma.torch.polygamma(torch.tensor(1.0, dtype=torch.float64), 2.0).dtype == torch.float32
    assert lngamma.torch.pochln(x, 10**30)[0] == lngamma.pochln(x[0].item(), 1e30)
    assert lngamma.torch.poch(torch.ones(1), 1e300).item() == float("inf")


def test_long_tensors_take_pytorchs_number_of_threads_and_keep_their_bits(monkeypatch):
    x, asked, threaded = points(300, 1001), [], tensors.threaded
    monkeypatch.setattr(
        tensors, "threaded", lambda *a, threads, out: threaded(*a, threads=asked.append(threads) or threads, out=out)
    )
    monkeypatch.setattr(torch, "get_num_threads", lambda: 3)
    assert_same_bits(lngamma.torch.betaln(x, x[0]).numpy(), lngamma.betaln(x.numpy(), x[0].numpy()))
    assert asked == [3]


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("torch._C", "_len_torch_dispatch_stack"),
        ("torch._C", "_AutoDispatchBelowAutograd"),
        ("torch.autograd.forward_ad", "_set_fwd_grad_enabled"),
        ("torch.autograd.function", "_SingleLevelFunction"),
    ],
)
def test_a_missing_private_function_gives_one_warning_and_right_derivatives(module, name):
    code = f"""
import warnings, torch, torch._dynamo
from torch.autograd import forward_ad
kept = {module}.{name}
del {module}.{name}
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    import lngamma.torch
{module}.{name} = kept
x = torch.tensor(3.0, requires_grad=True)
(y := lngamma.torch.poch(x, 2)).backward()
with forward_ad.dual_level():
    tangent = forward_ad.unpack_dual(lngamma.torch.poch(forward_ad.make_dual(x.detach(), x.detach()), 2)).tangent
print(y.item(), x.grad.item(), tangent.item(), sum("{name}" in str(warning.message) for warning in caught))"""
    assert run_python(code) == "12.0 7.0 21.0 1"


def test_this_pytorch_needs_no_fallback():
    code = """
import warnings, torch
warnings.filterwarnings("error", ".*lngamma")
import lngamma.torch
print(lngamma.torch.gamma(torch.tensor(5.0, requires_grad=True)).item())"""
    assert run_python(code) == "24.0"


def test_an_exported_model_runs_in_a_process_that_imports_the_module(tmp_path):
    torch.export.save(exported(lngamma.torch.gamma), tmp_path / "model.pt2")
    code = """
import torch, lngamma.torch
print(torch.export.load("model.pt2").module()(torch.arange(1.0, 6, dtype=torch.float64))[-1].item())"""
    assert run_python(code, tmp_path) == "24.0"


@needs_torchscript
def test_a_model_traced_in_float32_follows_the_type_of_its_input(tmp_path):
    traced = torch.jit.trace(lambda x: lngamma.torch.pochln(x, 0.1), points().float())
    assert_same_bits(traced(points() + 1).numpy(), lngamma.pochln(points().numpy() + 1, 0.1))
    torch.jit.save(traced, str(tmp_path / "traced.pt"))
    code = """
import torch, lngamma.torch
print(torch.jit.load("traced.pt")(torch.tensor([3.0], dtype=torch.float64)).item())"""
    assert float(run_python(code, tmp_path)) == lngamma.pochln(3.0, 0.1)


@needs_torchscript
def test_torchscript_takes_the_operator_but_not_the_function():
    def by_operator(x):
        return torch.ops.lngamma.gamma(x)

    def by_function(x):
        return lngamma.torch.gamma(x)

    torch.jit.save(scripted := torch.jit.script(by_operator), io.BytesIO())
    assert scripted(torch.tensor(5.0)) == 24
    with pytest.raises(torch.jit.frontend.FrontendError):
        torch.jit.script(by_function)


@pytest.mark.parametrize("has_openmp", [True, False])
def test_contiguous_tensors_run_on_pytorchs_own_threads_if_it_has_them(monkeypatch, has_openmp):
    x, asked, parallel = points(100_003), [], tensors._openmp()
    if has_openmp and not parallel:
        pytest.skip("this PyTorch has no OpenMP")
    spy = (lambda *arguments: asked.append(arguments[2]) or parallel(*arguments)) if has_openmp else None
    monkeypatch.setattr(tensors, "_openmp", lambda: spy)
    monkeypatch.setattr(torch, "get_num_threads", lambda: 20)  # OpenMP destroys the threads that a call leaves out
    assert_same_bits(lngamma.torch.pochln(2.5, x).numpy(), lngamma.pochln(2.5, x.numpy()))
    assert_same_bits(lngamma.torch.gamma(x.float()).numpy(), lngamma.gamma(x.float().numpy()))
    assert asked == [20, 20] * has_openmp

"""Threads, forks, Dask, and other libraries' arrays."""

import multiprocessing
import threading

import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from distributed import Client, LocalCluster

import lngamma
from support import assert_same_bits, mixed_points, needs_posix, run_python

Z = mixed_points(100_000, 0, True)


@pytest.mark.parametrize("shape", [(100_000,), (2, 50_000), (250, 400)])
def test_threads_give_the_bits_of_one_call(shape):
    z = Z.reshape(shape)
    assert_same_bits(lngamma.threaded(lngamma.loggamma, z, threads=3), lngamma.loggamma(z))
    orders = np.arange(shape[-1]) % 3
    assert_same_bits(lngamma.threaded(lngamma.polygamma, orders, z, threads=2), lngamma.polygamma(orders, z))


def test_threads_keep_types_and_allow_overlap():
    x = np.linspace(1, 2, 100_000, dtype=np.float32)
    assert_same_bits(lngamma.threaded(lngamma.poch, x, 0.5, threads=2), lngamma.poch(x, 0.5))
    z = Z.copy()
    lngamma.threaded(lngamma.loggamma, z[::-1], out=z, threads=2)
    assert_same_bits(z, lngamma.loggamma(Z[::-1]))
    assert lngamma.threaded(lngamma.gamma, 4.0) == 6


def test_threads_refuse_bad_input():
    with pytest.raises(ValueError, match="at least 1"):
        lngamma.threaded(lngamma.gamma, Z, threads=0)
    with pytest.raises(TypeError, match="ufunc of 1 arguments"):
        lngamma.threaded(lngamma.beta, Z)
    with pytest.raises(TypeError, match="masked"):
        lngamma.threaded(lngamma.gamma, np.ma.array([1.0]))


def in_child(queue):
    queue.put(lngamma.threaded(lngamma.loggamma, Z, threads=2)[:9])


@needs_posix
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_no_thread_outlives_the_call_so_a_fork_can_use_threads():
    before = set(threading.enumerate())
    expected = lngamma.threaded(lngamma.loggamma, Z, threads=2)
    assert set(threading.enumerate()) <= before
    context = multiprocessing.get_context("fork")
    child = context.Process(target=in_child, args=(queue := context.Queue(),))
    child.start()
    assert_same_bits(queue.get(timeout=120), expected[:9])
    child.join()


def test_containers_keep_their_type():
    x = np.array([1.0, 4.0, 5.0])
    series = lngamma.gamma(pd.Series(x, index=list("abc")))
    assert series.to_dict() == {"a": 1, "b": 6, "c": 24}
    assert lngamma.poch(pd.DataFrame({"x": x}), 1).equals(pd.DataFrame({"x": x}))
    labelled = xr.DataArray(x, coords={"t": [7, 8, 9]})
    assert lngamma.gamma(labelled).identical(labelled.copy(data=[1.0, 6.0, 24.0]))
    assert lngamma.gamma(np.ma.array(x, mask=[0, 1, 0])).tolist() == [1, None, 24]


def test_a_distributed_cluster():
    def high_and_low(block):
        result = lngamma.quad.loggamma(block)
        return np.stack([result.hi, result.lo], axis=-1)

    z = Z[:4000]
    lazy = da.from_array(z, chunks=1000)
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(processes=True, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}, **options) as cluster:  # noqa: SIM117
        with Client(cluster):
            assert isinstance(lngamma.loggamma(lazy), da.Array)
            assert_same_bits(lngamma.loggamma(lazy).compute(), lngamma.loggamma(z))
            assert_same_bits(lngamma.poch(lazy, 0.5).compute(), lngamma.poch(z, 0.5))
            pairs = lazy.map_blocks(high_and_low, new_axis=1, chunks=(1000, 2), dtype=complex)
            assert_same_bits(pairs.compute(), high_and_low(z))


@pytest.mark.parametrize("first", ["lngamma", "astropy.units"])
def test_dimensionless_quantities_whichever_package_comes_first(first):
    code = f"""
import {first}, lngamma, astropy.units as u
print(repr(lngamma.gamma([4, 5] * u.one)), repr(lngamma.poch(0.003 * u.km / u.m, 2)), lngamma.gamma(400 * u.percent))
try:
    lngamma.beta(1, 3 * u.m)
except u.UnitTypeError as error:
    print(error)"""
    expected = "<Quantity [ 6., 24.]> <Quantity 12.> 6.0", "Can only apply 'beta' function to dimensionless quantities"
    assert run_python(code) == "\n".join(expected)

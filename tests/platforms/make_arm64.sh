#!/usr/bin/env bash
# make_arm64.sh FOLDER PIP: puts Debian 12's arm64 CPython and lngamma's dependencies into FOLDER, to run under qemu.
set -euo pipefail
folder=$1 pip=$(realpath -s "$2")
command -v qemu-aarch64 >/dev/null || { apt-get -qq update && apt-get -qq install -y --no-install-recommends qemu-user; }
rm -rf "$folder" && mkdir -p "$folder"/apt/{lists,archives}/partial && cd "$folder" && touch apt/status

# A package state of its own, so that this system's is not touched.
apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)"
    -o Dir::Cache="$PWD/apt" -o Dir::State::Lists="$PWD/apt/lists" -o Dir::State::status="$PWD/apt/status")
"${apt[@]}" update
"${apt[@]}" install -y --download-only --no-install-recommends python3.11 libstdc++6
for package in apt/archives/*.deb; do dpkg --extract "$package" root; done
rm -r apt

"$pip" install --quiet --only-binary :all: --python-version 3.11 --target site \
    --platform=manylinux{_2_28,_2_27,2014}_aarch64 numpy numba mpmath gmpy2 tqdm

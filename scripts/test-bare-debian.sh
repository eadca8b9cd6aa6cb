#!/usr/bin/env bash
# Follows the README in a bare Debian, to show that the package list is complete and the build
# free of warnings there. It takes the files that git tracks, as they are now, and needs root.
#
#   scripts/test-bare-debian.sh SUITE ROOT [MIRROR]
#
# SUITE is bookworm for Debian 12 or trixie for 13. ROOT is a folder to make. Given one from an
# earlier run, it keeps the packages and builds only what has changed.
set -euo pipefail
usage="usage: $0 SUITE ROOT [MIRROR]"
suite=${1:?$usage}
root=$(realpath --canonicalize-missing "${2:?$usage}")
cd "$(dirname "$0")/.."

if [[ ! -f $root/.geoflow-root ]]; then
  [[ ! -e $root ]] || { echo "$root exists, but is from no earlier run" >&2 && exit 1; }
  command -v debootstrap >/dev/null || scripts/install-packages.sh <(echo debootstrap)
  debootstrap --variant=minbase "$suite" "$root" "${@:3}"
  touch "$root/.geoflow-root"
fi

# A file that has not changed keeps its time, and one that has is new to the build.
checkout=$root/geoflow
mkdir -p "$checkout"
(cd "$checkout" && find . -path ./build -prune -o -type f -printf '%P\n') |
  while read -r file; do cmp --silent "$file" "$checkout/$file" || rm "$checkout/$file"; done
git ls-files -z | tar --create --null --files-from=- |
  tar --extract --directory="$checkout" --touch --skip-old-files

cat >"$root/readme.sh" <<'STEPS'
TIMEFORMAT="took %0R s, and %0U + %0S s of processor time"
step() { printf '\n==== %s\n' "$*" && time "$@"; }
mount -t proc proc /proc
cd /geoflow
step scripts/install-packages.sh third_party/packages.txt
step scripts/demo.sh -DGEOFLOW_WERROR=ON -Werror=dev -Werror=deprecated
step scripts/test.sh

# The same sources again, so one program is enough to show that the default generator works.
step cmake -S . -B build/plain
step cmake --build build/plain --target geoflow-bench-launch

step python3 -m venv --clear --system-site-packages /environment
step /environment/bin/pip install --no-index --config-settings build-dir=build .
step /environment/bin/python -c 'import geoflow'
echo "==== passed"
STEPS
# The mounts end with this namespace.
# shellcheck disable=SC2016
unshare --mount sh -c 'mount --rbind /dev "$0/dev" && exec chroot "$0" "$@"' "$root" \
  env -i PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 bash -euo pipefail /readme.sh

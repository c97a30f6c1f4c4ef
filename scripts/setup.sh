#!/bin/sh
# Usage: setup.sh TASK...
# Installs what the tasks (demo, test, lint, ...) need and this machine lacks, saying what: with apt
# on Debian and Ubuntu, with install.packages() elsewhere. R packages are listed in DESCRIPTION.
set -eu
cd "$(dirname "$0")/.."

has() {
  command -v "$1" >/dev/null 2>&1
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

can_use_apt() {
  has apt-get && { [ "$(id -u)" -eq 0 ] || has sudo; }
}

apt_is_updated=false
apt_update() {
  if ! $apt_is_updated; then
    # One broken third-party source should not stop the rest.
    as_root apt-get update -qq || echo "apt-get update failed; using the lists at hand." >&2
    apt_is_updated=true
  fi
}

apt_install() {
  echo "Installing with apt: $*"
  apt_update
  log=$(mktemp)
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@" \
    >"$log" 2>&1 </dev/null || { cat "$log" >&2; exit 1; }
  rm -f "$log"
}

# Prints command:debian-package pairs.
tools_for() {
  echo Rscript:r-base-core javac:default-jdk-headless mvn:maven make:make
  case $1 in
    test | tarball) echo pandoc:pandoc ;;
    check) echo pandoc:pandoc qpdf:qpdf checkbashisms:devscripts ;;
    test-install) echo git:git ;;
  esac
}

install_tools() {
  commands=
  packages=
  for tool in $(for task in "$@"; do tools_for "$task"; done | tr ' ' '\n' | sort -u); do
    if ! has "${tool%:*}"; then
      commands="$commands ${tool%:*}"
      packages="$packages ${tool#*:}"
    fi
  done
  [ -n "$commands" ] || return 0
  if ! can_use_apt; then
    echo "Not on the path:$commands. Install them (on Debian:$packages) and try again." >&2
    exit 1
  fi
  apt_install $packages
}

install_r_packages() {
  missing=$(Rscript scripts/r-packages.R missing "$@")
  [ -n "$missing" ] || return 0
  if can_use_apt; then
    apt_update
    packages=
    for name in $(echo "$missing" | tr '[:upper:]' '[:lower:]'); do
      if apt-cache show "r-cran-$name" 2>/dev/null | grep -q '^Package:'; then
        packages="$packages r-cran-$name"
      fi
    done
    [ -z "$packages" ] || apt_install $packages
  fi
  # Whatever apt could not supply.
  Rscript scripts/r-packages.R install "$@"
}

install_tools "$@"
install_r_packages "$@"

#!/bin/sh
# Usage: check.sh TARBALL [FLAG...]
# Runs R CMD check --as-cran beside the tarball, with no network. Any error or warning fails.
set -eu
cd "$(dirname "$1")"

# An empty repository stands in for CRAN, whose index the check would otherwise fetch.
mkdir -p empty-repository/src/contrib
: >empty-repository/src/contrib/PACKAGES
export _R_CHECK_XREFS_REPOSITORIES_="file://$PWD/empty-repository"
echo 'options(repos = c(CRAN = Sys.getenv("_R_CHECK_XREFS_REPOSITORIES_")))' >check.Rprofile
export R_PROFILE_USER="$PWD/check.Rprofile"
export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false

R CMD check --as-cran --no-manual "$@"
if ! grep -Eq '^Status: (OK|[0-9]+ NOTEs?)$' corrcal.Rcheck/00check.log; then
  echo "R CMD check found errors or warnings: see $PWD/corrcal.Rcheck/00check.log" >&2
  exit 1
fi

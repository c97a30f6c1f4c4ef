#!/bin/sh
# Usage: test-install.sh TARBALL
# Installs corrcal as users do and fits a model with each copy, outside the checkout. All but the
# tarball are made from the last commit.
set -eu
tarball=$1
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp "$checkout/scripts/installed-fit.R" .
mkdir bin from-tarball from-clone from-git refused

fail() {
  echo "FAILED: $1" >&2
  exit 1
}

# Each step is a new R process.
use_library() {
  for step in save restore; do
    Rscript installed-fit.R "$step" "$work/$1"
  done
}

echo "$PATH" | tr ':' '\n' | while read -r folder; do
  # Where a name repeats, ln refuses and the earlier one stays, as on the path.
  ln -s "$folder"/* bin 2>/dev/null || true
done
rm -f bin/mvn* bin/make bin/gmake bin/javac

without_tools() (
  PATH=$work/bin
  export MAKE=make
  "$@"
)

# remotes only warns of a failure.
install_git() {
  Rscript -e 'arguments <- commandArgs(TRUE)
    remotes::install_git(arguments[1], git = "external", lib = arguments[2], dependencies = FALSE,
      upgrade = "never", repos = character(), force = TRUE)
    stopifnot(dir.exists(file.path(arguments[2], "corrcal")))' "file://$checkout" "$1"
}

expect_refusal() {
  if without_tools "$@" >refusal.log 2>&1 || [ -d refused/corrcal ]; then
    fail "$* succeeded without Maven"
  fi
  # R 4.5 asks for make before it runs configure.
  if ! grep -Eq 'needs Maven \(mvn\)|make.*not found' refusal.log; then
    cat refusal.log
    fail "$* did not say what it lacks"
  fi
}

echo "== From the tarball, with no make, Maven or Java compiler on the path"
# Only from R 4.5 on would the installation itself show this.
if tar -tzf "$tarball" | grep -E '^corrcal/(configure|src/)'; then
  fail "the tarball would need make, or Rtools"
fi
without_tools R CMD INSTALL --library=from-tarball "$tarball"
without_tools use_library from-tarball

git clone --quiet --config core.autocrlf=true "$checkout" clone

echo "== Without Maven, every way from the sources stops and says why"
expect_refusal R CMD INSTALL --library=refused clone
expect_refusal R CMD build --no-manual clone
expect_refusal install_git refused
# Without vignettes R CMD build cannot be made to fail, so its tarball must.
without_tools R CMD build --no-manual --no-build-vignettes clone >/dev/null
expect_refusal R CMD INSTALL --library=refused corrcal_*.tar.gz

echo "== From a clone with core.autocrlf=true"
R CMD INSTALL --library=from-clone clone
use_library from-clone

echo "== With remotes::install_git(), which builds a tarball first"
install_git from-git
use_library from-git

#!/bin/sh
# Builds inst/java/corrcal.jar unless it already matches the sources. A tarball ships the jar with
# its checksum, and so installs without Maven.
set -eu
cd "$(dirname "$0")/.."

jar=inst/java/corrcal.jar
stamp=inst/java/sources.cksum

checksum=$(find java/pom.xml java/src/main -type f ! -name '.*' ! -name '*~' -exec cksum {} + |
  LC_ALL=C sort | cksum)
if [ -f "$jar" ] && [ -f "$stamp" ] && [ "$(cat "$stamp")" = "$checksum" ]; then
  exit 0
fi

# A failed build must not leave an outdated engine to be installed.
rm -f "$jar" "$stamp" inst/java/failure.txt
if ! command -v mvn >/dev/null 2>&1; then
  echo "corrcal: building the engine needs Maven (mvn) and a JDK, version 11 or later." >&2
  echo "Install them, or install corrcal from its tarball, which needs neither." >&2
  exit 1
fi

echo "corrcal: building the engine with Maven"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/src" inst/java
cp java/pom.xml "$work"
cp -R java/src/main "$work/src"
# Warnings fail the tests, not an installation: a newer JDK may bring new ones.
mvn --batch-mode --quiet --file "$work/pom.xml" -Dmaven.compiler.failOnWarning=false package
cp "$work/target/corrcal.jar" "$jar"
echo "$checksum" >"$stamp"

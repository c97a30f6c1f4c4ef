# Each target first installs what it needs (scripts/setup.sh). Only `install` puts corrcal in your
# own R library: the others use build/lib.

LIBRARY := $(CURDIR)/build/lib
RSCRIPT := R_LIBS="$(LIBRARY)$${R_LIBS:+:$$R_LIBS}" Rscript
MAVEN := mvn --batch-mode --no-transfer-progress --file java/pom.xml
TARBALL := $(CURDIR)/build/corrcal_$(shell sed -n 's/^Version: *//p' DESCRIPTION).tar.gz

# R cannot check or lint a UTF-8 package in the C locale of a bare machine.
ifneq ($(shell locale charmap 2>/dev/null),UTF-8)
export LC_ALL := C.UTF-8
endif

.NOTPARALLEL:
.PHONY: demo test test-java test-r install lint lint-java lint-r check docs test-install
.PHONY: reproduce simulations bench bench-kernels library tarball clean

demo: setup-demo library
	@$(RSCRIPT) scripts/demo.R

test: setup-test test-java test-r

test-java: setup-core
	$(MAVEN) test

# `make test-r FILTER=rjava` runs the test files whose names match.
test-r: setup-test library
	$(RSCRIPT) scripts/test.R $(if $(FILTER),'$(FILTER)')

install: setup-core
	R CMD INSTALL --library="$$(Rscript scripts/r-packages.R library)" .

lint: lint-java lint-r

lint-java: setup-core
	$(MAVEN) checkstyle:check

lint-r: setup-lint library
	$(RSCRIPT) scripts/lint.R

check: setup-check tarball
	sh scripts/check.sh "$(TARBALL)" $(CHECK_FLAGS)

docs: setup-docs
	Rscript -e 'roxygen2::roxygenise()'

test-install: setup-test-install tarball
	sh scripts/test-install.sh "$(TARBALL)"

# Reruns the paper's tables and rewrites docs/reproduction.md.
reproduce: setup-core library
	$(RSCRIPT) scripts/reproduce.R

# The long simulations. `make simulations FILTER=planning` runs the files whose names match.
simulations: setup-simulations library
	$(RSCRIPT) scripts/simulations.R $(if $(FILTER),'$(FILTER)')

bench: setup-bench library
	$(RSCRIPT) scripts/bench.R $(if $(FILTER),'$(FILTER)')

bench-kernels: setup-core
	$(MAVEN) --quiet -Pjmh package
	java -jar java/target/jmh/benchmarks.jar

library: setup-core
	@mkdir -p "$(LIBRARY)"
	@sh tools/build-jar.sh
	@echo "Installing corrcal into build/lib"
	@R CMD INSTALL --library="$(LIBRARY)" . >build/install.log 2>&1 || { cat build/install.log; exit 1; }

# The jar is built first so that R CMD build, which works on a copy, need not build it each time.
tarball: setup-tarball
	sh tools/build-jar.sh
	mkdir -p build && cd build && R CMD build --no-manual ..

clean:
	rm -rf build inst/java java/target

setup-%:
	@sh scripts/setup.sh $*

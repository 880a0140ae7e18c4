# Rebuilds the results of each model in this folder when that model changes. `make -j 4` works too.
SPACEBEAM ?= spacebeam
MODELS := $(wildcard *.yaml)

all: $(MODELS:%.yaml=results/%/report.txt)

results/%/report.txt: %.yaml
	$(SPACEBEAM) run $< --out-dir results --strict

# A model that fails a check still gets its tables. This removes its report, so that make tries it again.
.DELETE_ON_ERROR:
.PHONY: all

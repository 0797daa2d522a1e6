# The tests, the benchmark, the fuzzers and the linters.

TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard tests/test_*.c)))
SUPPORT := $(call objects,tests/support/*.c)
C_FILES = $(shell find docs include references src tests -name '*.[ch]' | sort)
JOBS := $(shell nproc 2>/dev/null || echo 1)
TEST_ENVIRONMENT = MATPOINT_SOURCE='$(CURDIR)' MATPOINT_BUILD='$(abspath $(BUILD))' SANITIZE='$(SANITIZE)' \
                   PYTHON='$(PYTHON)'

.PHONY: test test-packages sanitize test-install lint format bench fuzz
test-packages: packages
	@sh .ci/packages require run test

$(BUILD)/tests/%.o: private COMMON += -Itests
$(TESTS:=.o) $(SUPPORT): | test-packages
$(TESTS): %: %.o $(SUPPORT) $(API) $(REPORT) $(ENGINE)
	@echo "LD $@"
	@$(LINK) -o $@ $^ -lcmocka $(LIBS)

test: all $(TESTS)
	@$(TEST_ENVIRONMENT) sh tests/run $(TESTS)

sanitize:
	@$(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitize CFLAGS='-O2 -g' \
	    SANITIZE='-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all'

test-install:
	@PYTHON='$(PYTHON)' sh tests/install

lint: $(BUILD)/style.inc
	@sh .ci/packages require build test lint
	sh .ci/layers
	flake8
	$(PYTHON) -m mypy
	clang-format --dry-run --Werror $(C_FILES)
	@echo clang-tidy
	@printf '%s\n' $(filter %.c,$(C_FILES)) | \
	    xargs -P $(JOBS) -I{} clang-tidy --quiet {} -- $(LANGUAGE) -Itests -fno-caret-diagnostics

format:
	@clang-format -i $(C_FILES)

$(BUILD)/bench: $(call objects,tests/bench/*.c) $(API) $(REPORT) $(ENGINE)
	@$(LINK) -o $@ $^ $(LIBS)

bench: $(BUILD)/bench $(BUILD)/matpoint
	@$(TEST_ENVIRONMENT) $(BUILD)/bench

FUZZ_SECONDS ?= 600
FUZZERS := path table workbook

$(FUZZERS:%=$(BUILD)/fuzz_%): $(BUILD)/fuzz_%: $(BUILD)/tests/fuzz/%.o $(REPORT) $(ENGINE)
	@$(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBS)

fuzz: packages
	@sh .ci/packages $(if $(filter setup,$(MAKECMDGOALS)),install,require) fuzz
	@$(MAKE) --no-print-directory $(FUZZERS:%=$(BUILD)/fuzz/fuzz_%) BUILD=$(BUILD)/fuzz CC=clang \
	    CFLAGS='-O1 -g -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION' \
	    SANITIZE='-fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all'
	@sh tests/fuzz/run '$(abspath $(BUILD))/fuzz' $(FUZZ_SECONDS)

-include $(wildcard $(BUILD)/tests/*.d $(BUILD)/tests/*/*.d)

/* What each fuzz target defines. It reports a finding by aborting. */
#ifndef DX9SPV_TESTS_FUZZ_FUZZER_H
#define DX9SPV_TESTS_FUZZ_FUZZER_H

#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif

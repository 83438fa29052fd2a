#include "fuzzer.h"
#include "lz_input.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    check_decompressor(lz4_decompress, data, size);
    return 0;
}

#include "fuzzer.h"
#include "lz_input.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    check_decompressor(lzx_decompress, data, size);
    return 0;
}

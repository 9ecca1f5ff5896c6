/* CRC-32, as in zlib. */
#ifndef DMC_BASE_CHECKSUM_H
#define DMC_BASE_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>
#include <zlib.h>

/* Of `size` bytes, carried on from `checksum`, which is 0 at first. */
static inline uint32_t dmc_checksum(uint32_t checksum, const void *bytes, size_t size)
{
    return (uint32_t)crc32_z(checksum, bytes, size);
}

#endif

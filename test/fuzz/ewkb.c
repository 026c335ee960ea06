/* The EWKB reader stays inside any bytes, and a point that it reads survives being written. */
#include <stdlib.h>
#include <string.h>

#include "pg/ewkb.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void require(bool holds)
{
    if (!holds)
        abort();
}

static void check_round_trip(const EwkbPoint *point)
{
    uint8_t bytes[EWKB_MAX_HEADER_SIZE + sizeof point->xyz], read_back[sizeof point->xyz];
    uint8_t *body = ewkb_begin_point(bytes, point->srid, point->has_z);
    size_t body_size = (point->has_z ? 3 : 2) * sizeof(double);
    size_t size = (size_t)(body - bytes) + body_size;
    memcpy(body, point->xyz, body_size);

    EwkbPoint again;
    require(ewkb_read_point(bytes, size, &again) == EWKB_POINT);
    require(again.srid == point->srid && again.has_z == point->has_z);
    memcpy(read_back, again.xyz, body_size);
    require(memcmp(read_back, body, body_size) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    EwkbPoint point;
    EwkbContent content = ewkb_read_point(bytes, size, &point);
    require(strlen(ewkb_type_name(point.type)) > 0);
    if (content == EWKB_POINT)
        check_round_trip(&point);
    if (content == EWKB_POINT || content == EWKB_EMPTY)
        require(ewkb_read_point(bytes, size - 1, &point) == EWKB_MALFORMED);
    return 0;
}

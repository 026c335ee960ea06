#include "pg/postgis/ewkb.h"

#include <math.h>
#include <string.h>

#define FLAG_Z 0x80000000U
#define FLAG_M 0x40000000U
#define FLAG_SRID 0x20000000U

#define TYPE_MULTIPOINT 4

/* The first byte of a shape: 1 for little-endian numbers, 0 for big-endian. */
#define NATIVE_ORDER (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

static const struct {
    const char *name;
    bool has_members; /* its count is of whole shapes, not of vertices or rings */
} types[] = {
    [1] = {"POINT", false},
    [2] = {"LINESTRING", false},
    [3] = {"POLYGON", false},
    [4] = {"MULTIPOINT", true},
    [5] = {"MULTILINESTRING", true},
    [6] = {"MULTIPOLYGON", true},
    [7] = {"GEOMETRYCOLLECTION", true},
    [8] = {"CIRCULARSTRING", false},
    [9] = {"COMPOUNDCURVE", true},
    [10] = {"CURVEPOLYGON", true},
    [11] = {"MULTICURVE", true},
    [12] = {"MULTISURFACE", true},
    [15] = {"POLYHEDRALSURFACE", true},
    [16] = {"TIN", true},
    [17] = {"TRIANGLE", false},
};

typedef struct {
    const uint8_t *next;
    size_t left;
    bool swapped;
} Reader;

static inline bool take(Reader *reader, void *target, size_t size)
{
    if (reader->left < size)
        return false;
    if (reader->swapped)
        for (size_t i = 0; i < size; i++)
            ((uint8_t *)target)[i] = reader->next[size - 1 - i];
    else
        memcpy(target, reader->next, size);
    reader->next += size;
    reader->left -= size;
    return true;
}

static bool is_known(uint32_t type)
{
    return type < sizeof types / sizeof types[0] && types[type].name;
}

static uint32_t without_flags(uint32_t code)
{
    return code & ~(FLAG_Z | FLAG_M | FLAG_SRID);
}

static bool take_header(Reader *reader, uint32_t *code, int32_t *srid)
{
    uint8_t order = 0;
    if (!take(reader, &order, 1) || order > 1)
        return false;
    reader->swapped = order != NATIVE_ORDER;
    return take(reader, code, sizeof *code) &&
           (!(*code & FLAG_SRID) || take(reader, srid, sizeof *srid));
}

static bool take_vertex(Reader *reader, uint32_t code, double *xyz, double *measure)
{
    return take(reader, &xyz[0], sizeof(double)) && take(reader, &xyz[1], sizeof(double)) &&
           (!(code & FLAG_Z) || take(reader, &xyz[2], sizeof(double))) &&
           (!(code & FLAG_M) || take(reader, measure, sizeof(double)));
}

/* Members follow their collection's header, so a count of unread shapes stands in for recursion. */
EwkbContent ewkb_read_point(const uint8_t *bytes, size_t size, EwkbPoint *point)
{
    Reader reader = {.next = bytes, .left = size};
    EwkbContent content = EWKB_EMPTY;
    *point = (EwkbPoint){0};

    for (uint64_t unread = 1; unread > 0; unread--) {
        bool outermost = reader.left == size;
        uint32_t code = 0, count = 0;
        int32_t srid = 0;
        double xyz[3] = {0}, measure = 0;
        if (!take_header(&reader, &code, &srid))
            return EWKB_MALFORMED;
        uint32_t type = without_flags(code);
        if (outermost) {
            point->type = type;
            point->srid = srid;
        }
        if (!is_known(type))
            return EWKB_OTHER_SHAPE;

        if (type != EWKB_TYPE_POINT) {
            if (!take(&reader, &count, sizeof count))
                return EWKB_MALFORMED;
            if (count > 0 && !types[type].has_members)
                return EWKB_OTHER_SHAPE;
            unread += count;
        } else if (!take_vertex(&reader, code, xyz, &measure)) {
            return EWKB_MALFORMED;
        } else if (!isnan(xyz[0]) || !isnan(xyz[1])) {
            if (content == EWKB_POINT || (!outermost && point->type != TYPE_MULTIPOINT))
                return EWKB_OTHER_SHAPE;
            content = EWKB_POINT;
            point->has_z = code & FLAG_Z;
            point->has_measure = code & FLAG_M;
            point->measure = measure;
            memcpy(point->xyz, xyz, sizeof xyz);
        }
    }
    return reader.left == 0 ? content : EWKB_MALFORMED;
}

static size_t point_size(const EwkbLine *line)
{
    return (size_t)(2 + line->has_z + line->has_m) * sizeof(double);
}

/* What follows the header of a LINESTRING. */
static bool take_line(Reader *reader, uint32_t code, EwkbLine *line)
{
    uint32_t count = 0;
    if (!take(reader, &count, sizeof count))
        return false;
    if (count == 0)
        return true;
    *line = (EwkbLine){line->type,    line->srid,    line->line_count + 1, count,
                       code & FLAG_Z, code & FLAG_M, reader->swapped,      reader->next};
    if (count > reader->left / point_size(line))
        return false;
    reader->next += count * point_size(line);
    reader->left -= count * point_size(line);
    return true;
}

EwkbContent ewkb_read_line(const uint8_t *bytes, size_t size, EwkbLine *line)
{
    Reader reader = {.next = bytes, .left = size};
    uint32_t code = 0, members = 1;
    *line = (EwkbLine){0};
    if (!take_header(&reader, &code, &line->srid))
        return EWKB_MALFORMED;
    line->type = without_flags(code);
    bool is_multi = line->type == EWKB_TYPE_MULTILINESTRING;
    if (!is_multi && line->type != EWKB_TYPE_LINESTRING)
        return EWKB_OTHER_SHAPE;
    if (is_multi && !take(&reader, &members, sizeof members))
        return EWKB_MALFORMED;

    for (; members > 0; members--)
        if ((is_multi && !take_header(&reader, &code, &(int32_t){0})) ||
            without_flags(code) != EWKB_TYPE_LINESTRING || !take_line(&reader, code, line))
            return EWKB_MALFORMED;
    if (reader.left > 0)
        return EWKB_MALFORMED;
    return line->line_count == 0   ? EWKB_EMPTY
           : line->line_count == 1 ? EWKB_LINE
                                   : EWKB_OTHER_SHAPE;
}

bool ewkb_next_line(EwkbParts *parts, EwkbLine *line)
{
    Reader reader = {.next = parts->next, .left = parts->left};
    uint32_t code = 0;
    line->point_count = 0;
    while (line->point_count == 0 && take_header(&reader, &code, &(int32_t){0})) {
        bool is_multi = without_flags(code) == EWKB_TYPE_MULTILINESTRING;
        if (is_multi ? !take(&reader, &code, sizeof code) : !take_line(&reader, code, line))
            return false;
    }
    *parts = (EwkbParts){reader.next, reader.left};
    return line->point_count > 0;
}

void ewkb_line_point(const EwkbLine *line, uint32_t index, double *xyz)
{
    Reader reader = {line->points + index * point_size(line), point_size(line), line->swapped};
    take_vertex(&reader, line->has_z ? FLAG_Z : 0, xyz, &(double){0});
}

const char *ewkb_type_name(uint32_t type)
{
    return is_known(type) ? types[type].name : "shape of an unknown type";
}

size_t ewkb_write_header(uint8_t *target, uint32_t type, int32_t srid, bool has_z, bool has_measure,
                         uint32_t count)
{
    const uint32_t words[] = {type | FLAG_SRID | (has_z ? FLAG_Z : 0) | (has_measure ? FLAG_M : 0),
                              (uint32_t)srid, count};
    size_t size = sizeof words - (type == EWKB_TYPE_POINT ? sizeof count : 0);
    target[0] = NATIVE_ORDER;
    memcpy(target + 1, words, size);
    return 1 + size;
}

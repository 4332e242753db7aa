#include "io/read/encoding.h"

#include <stdint.h>
#include <string.h>

#include "io/escape.h"
#include "num/array.h"

enum { SNIFF_BYTES = 512, REPLACEMENT = 0xfffd };

#define EXPORT "export the curve as CSV or text from the program that wrote it"
#define UNPACK(tool) "unpack it first, or pipe it through " tool
#define NO_CURVE "name the file that holds the numbers"
#define MAGIC(bytes) bytes, sizeof(bytes) - 1

static const struct {
	const char *magic;
	size_t size;
	struct binary_kind kind;
} signatures[] = {
	{ MAGIC("PK\3\4"),
	  { "a workbook (.xlsx, .ods) or ZIP archive",
	    "save the sheet as CSV, or unpack the archive", true } },
	{ MAGIC("\xd0\xcf\x11\xe0"),
	  { "an Excel workbook (.xls)", "save the sheet as CSV", true } },
	{ MAGIC("\x1f\x8b"), { "gzip data", UNPACK("zcat"), true } },
	{ MAGIC("BZh91AY"), { "bzip2 data", UNPACK("bzcat"), true } },
	{ MAGIC("\3757zXZ"), { "xz data", UNPACK("xzcat"), true } },
	{ MAGIC("\x28\xb5\x2f\xfd"), { "zstd data", UNPACK("zstdcat"), true } },
	{ MAGIC("7z\xbc\xaf"), { "a 7-Zip archive", "unpack it first", true } },
	{ MAGIC("\x89HDF"), { "an HDF5 file", EXPORT, true } },
	{ MAGIC("MATLAB 5.0 MAT"), { "a MATLAB file", EXPORT, true } },
	{ MAGIC("\x93NUMPY"), { "a NumPy file", EXPORT, true } },
	{ MAGIC("PAR1\x15"), { "a Parquet file", EXPORT, true } },
	{ MAGIC("TDSm"), { "a LabVIEW TDMS file", EXPORT, true } },
	{ MAGIC("SQLite format"), { "an SQLite database", EXPORT, true } },
	{ MAGIC("BIO-LOGIC MODULAR"), { "an EC-Lab .mpr file", EXPORT, true } },
	{ MAGIC("%PDF-"), { "a PDF document", EXPORT, false } },
	{ MAGIC("\x89PNG"), { "a PNG image", NO_CURVE, false } },
	{ MAGIC("\xff\xd8\xff"), { "a JPEG image", NO_CURVE, false } },
	{ MAGIC("GIF8"), { "a GIF image", NO_CURVE, false } },
	{ MAGIC("II*\0"), { "a TIFF image", NO_CURVE, false } },
	{ MAGIC("\177ELF"), { "a program", NO_CURVE, false } },
};

static bool starts_with(const char *bytes, size_t size, const char *magic,
			size_t magic_size)
{
	return size >= magic_size && *bytes == *magic &&
	       memcmp(bytes, magic, magic_size) == 0;
}

/* Without a mark, UTF-16 shows by the zero half of its Latin characters. */
static enum encoding detect_unmarked(const char *bytes, size_t size)
{
	const size_t pairs = (size < SNIFF_BYTES ? size : SNIFF_BYTES) / 2;
	size_t little = 0, big = 0;

	if (pairs < 2 || !memchr(bytes, 0, 2 * pairs))
		return ENCODING_BYTES;
	for (size_t k = 0; k < pairs; k++) {
		little += bytes[2 * k] >= '\t' && !bytes[2 * k + 1];
		big += !bytes[2 * k] && bytes[2 * k + 1] >= '\t';
	}
	if (4 * little > 3 * pairs)
		return ENCODING_UTF16LE;
	return 4 * big > 3 * pairs ? ENCODING_UTF16BE : ENCODING_BYTES;
}

enum encoding encoding_detect(const char *bytes, size_t size)
{
	if (starts_with(bytes, size, MAGIC("\xff\xfe\0\0")))
		return ENCODING_UTF32LE;
	if (starts_with(bytes, size, MAGIC("\0\0\xfe\xff")))
		return ENCODING_UTF32BE;
	if (starts_with(bytes, size, MAGIC("\xff\xfe")))
		return ENCODING_UTF16LE;
	if (starts_with(bytes, size, MAGIC("\xfe\xff")))
		return ENCODING_UTF16BE;
	return detect_unmarked(bytes, size);
}

const struct binary_kind *binary_detect(const char *bytes, size_t size)
{
	static const struct binary_kind unknown = { "a binary file", EXPORT,
						    false };
	size_t seen = size < SNIFF_BYTES ? size : SNIFF_BYTES;
	unsigned controls = 0;

	for (size_t k = 0; k < COUNT_OF(signatures); k++)
		if (starts_with(bytes, size, signatures[k].magic,
				signatures[k].size))
			return &signatures[k].kind;
	/* A logger that lost power leaves zeroes after its last line. */
	const char *const zero = seen ? memchr(bytes, 0, seen) : NULL;

	if (zero && zero > bytes && zero[-1] == '\n')
		seen = (size_t)(zero - bytes);
	for (size_t k = 0; k < seen; k++) {
		const unsigned char byte = (unsigned char)bytes[k];

		controls += byte < '\t' || (byte > '\r' && byte < 0x1a);
	}
	/* A serial log may start with a few bytes of line noise. */
	return controls > 4 + seen / 32 ? &unknown : NULL;
}

const char *encoding_name(enum encoding encoding)
{
	static const char *const names[] = { "UTF-8 or Windows-1252",
					     "UTF-16LE", "UTF-16BE", "UTF-32LE",
					     "UTF-32BE" };

	return names[encoding];
}

static void add_character(struct text *out, uint32_t code)
{
	static const unsigned char leads[] = { 0, 0, 0xc0, 0xe0, 0xf0 };
	char bytes[4];

	if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
		code = REPLACEMENT;

	const size_t size =
		1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	for (size_t k = size - 1; k > 0; k--, code >>= 6)
		bytes[k] = (char)(0x80 | (code & 0x3f));
	bytes[0] = (char)(leads[size] | code);
	text_add_bytes(out, bytes, size);
}

static uint32_t code_unit(const char *bytes, size_t width, bool big_endian)
{
	uint32_t code = 0;

	for (size_t k = 0; k < width; k++)
		code = code << 8 |
		       (unsigned char)bytes[big_endian ? k : width - 1 - k];
	return code;
}

size_t decode_wide(struct text *out, enum encoding encoding, const char *bytes,
		   size_t size)
{
	const size_t width = encoding >= ENCODING_UTF32LE ? 4 : 2;
	const bool big =
		encoding == ENCODING_UTF16BE || encoding == ENCODING_UTF32BE;
	size_t at = 0;

	for (; at + width <= size; at += width) {
		uint32_t code = code_unit(bytes + at, width, big);

		if (width == 2 && code >> 10 == 0xd800 >> 10) {
			if (at + 4 > size)
				break;

			const uint32_t low = code_unit(bytes + at + 2, 2, big);

			if (low >> 10 == 0xdc00 >> 10) {
				code = 0x10000 + ((code & 0x3ff) << 10) +
				       (low & 0x3ff);
				at += 2;
			}
		}
		add_character(out, code);
	}
	return at;
}

static uint32_t from_windows_1252(unsigned char byte)
{
	static const uint16_t from_0x80[32] = {
		0x20ac, 0x81,	0x201a, 0x192,	0x201e, 0x2026, 0x2020, 0x2021,
		0x2c6,	0x2030, 0x160,	0x2039, 0x152,	0x8d,	0x17d,	0x8f,
		0x90,	0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
		0x2dc,	0x2122, 0x161,	0x203a, 0x153,	0x9d,	0x17e,	0x178,
	};

	if (byte == 0)
		return REPLACEMENT;
	return byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
}

void decode_bytes(struct text *out, const char *bytes, size_t size)
{
	size_t copied = 0;

	for (size_t at = 0; at < size;) {
		const unsigned char byte = (unsigned char)bytes[at];
		const size_t valid =
			byte < 0x80 ? byte != 0
				    : utf8_sequence(bytes + at, size - at);

		if (valid) {
			at += valid;
			continue;
		}
		text_add_bytes(out, bytes + copied, at - copied);
		add_character(out, from_windows_1252(byte));
		copied = ++at;
	}
	text_add_bytes(out, bytes + copied, size - copied);
}

/* The C interface of unmatrix, in C99. It runs the same kernels as unmatrix.hpp, whose comments
 * give each call's contract, and the same bits come out.
 *
 * The binary interface is stable. unmatrix_options and unmatrix_parts start with their own size and
 * grow only at the end, the other structs never change, and no constant changes its value.
 */
#ifndef UNMATRIX_UNMATRIX_H
#define UNMATRIX_UNMATRIX_H

/* NOLINTBEGIN(modernize-*): this is C. */
#include <stddef.h>
#include <stdint.h>
#include <unmatrix/export.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Enumerations are passed as int32_t, because the size of an enum differs among compilers. */
enum { UNMATRIX_F32 = 1, UNMATRIX_F64 };

enum {
  UNMATRIX_ROW_4X4, /* The translation is numbers 12, 13 and 14: glTF, Unity, GLM, glam. */
  UNMATRIX_COLUMN_4X4,
  UNMATRIX_ROW_4X3,
  UNMATRIX_COLUMN_3X4,
  UNMATRIX_ROW_3X3,
  UNMATRIX_COLUMN_3X3
};

enum {
  UNMATRIX_QUATERNION,
  UNMATRIX_EULER,
  UNMATRIX_AXIS_ANGLE,
  UNMATRIX_ROTATION_MATRIX,
  UNMATRIX_QUATERNION_WXYZ,
  UNMATRIX_6D_COLUMNS,
  UNMATRIX_6D_ROWS,
  UNMATRIX_6D_INTERLEAVED
};

enum { UNMATRIX_THOMAS, UNMATRIX_POLAR };

enum {
  UNMATRIX_MIRROR_ALL,
  UNMATRIX_MIRROR_X,
  UNMATRIX_MIRROR_Y,
  UNMATRIX_MIRROR_Z,
  UNMATRIX_MIRROR_NEAREST
};

enum {
  UNMATRIX_BACKEND_AUTO,
  UNMATRIX_BACKEND_REFERENCE,
  UNMATRIX_BACKEND_SSE,
  UNMATRIX_BACKEND_AVX2,
  UNMATRIX_BACKEND_AVX512,
  UNMATRIX_BACKEND_NEON,
  UNMATRIX_BACKEND_WASM,
  UNMATRIX_BACKEND_PLAIN
};

/* The flags in a matrix's status. */
enum {
  UNMATRIX_MIRRORED = 1,
  UNMATRIX_SHEARED = 2,
  UNMATRIX_PERSPECTIVE = 4,
  UNMATRIX_SINGULAR = 8,
  UNMATRIX_GIMBAL_LOCK = 16,
  UNMATRIX_INVALID = 32
};

/* A misuse of a call, which has then written nothing. */
typedef int32_t unmatrix_error;
enum {
  UNMATRIX_OK,
  UNMATRIX_ERROR_NULL_POINTER,
  UNMATRIX_ERROR_READ_ONLY,
  UNMATRIX_ERROR_OVERLAPPING_OUTPUT,
  /* Also a wrong `size`, two number types in one call, or a member that this library lacks. */
  UNMATRIX_ERROR_INVALID_OPTION,
  UNMATRIX_ERROR_BACKEND_UNAVAILABLE,
  UNMATRIX_ERROR_WRONG_COUNT,
  UNMATRIX_ERROR_CYCLE,
  UNMATRIX_ERROR_UNKNOWN_PARENT
};

/* An array of shape (count, rows, columns), with strides in bytes. A call writes through `data`
 * only where the matrices are its output. */
typedef struct unmatrix_matrices {
  const void* data;
  size_t count;
  ptrdiff_t stride;
  ptrdiff_t row_stride;
  ptrdiff_t column_stride;
  int32_t type;
  int32_t layout;
} unmatrix_matrices;

/* One part of each matrix, in the number type of the matrices. Null `data` leaves it out. A
 * `component_stride` of 0 means that the components are packed. */
typedef struct unmatrix_components {
  const void* data;
  ptrdiff_t stride;
  ptrdiff_t component_stride;
} unmatrix_components;

/* An array of shape (count, components) that holds rotations, with strides in bytes. A
 * `component_stride` of 0 means that the components are packed. */
typedef struct unmatrix_rotations {
  const void* data;
  size_t count;
  ptrdiff_t stride;
  ptrdiff_t component_stride;
  int32_t type;
  int32_t form;
  /* Three letters, such as "ZXY". Only UNMATRIX_EULER reads them. */
  char order[4];
  int32_t degrees;
} unmatrix_rotations;

/* Start from UNMATRIX_PARTS_INIT. */
typedef struct unmatrix_parts {
  size_t size;
  unmatrix_components translation;
  unmatrix_components scale;
  unmatrix_components shear;
  unmatrix_components scale_orientation;
  unmatrix_components rotation;
  unmatrix_components perspective;
  unmatrix_components homogeneous;
  uint8_t* status;
} unmatrix_parts;

#define UNMATRIX_PARTS_INIT                                                                   \
  {                                                                                           \
    sizeof(unmatrix_parts), {0, 0, 0}, {0, 0, 0}, {0, 0, 0}, {0, 0, 0}, {0, 0, 0}, {0, 0, 0}, \
        {0, 0, 0}, 0                                                                          \
  }

typedef struct unmatrix_continuity unmatrix_continuity;
typedef struct unmatrix_hierarchy unmatrix_hierarchy;

/* Must call task(data, i) once for each i below count, on any threads, and then return. */
typedef void (*unmatrix_parallel_for)(void* context, size_t count,
                                      void (*task)(void* data, size_t index), void* data);

/* Start from unmatrix_options_init(). Wherever a call takes options, null means the defaults. */
typedef struct unmatrix_options {
  size_t size;
  int32_t rotation;
  /* Three letters as in SciPy, such as "xyz" or "ZXZ". */
  char order[4];
  int32_t degrees;
  int32_t method;
  int32_t mirror;
  int32_t backend;
  int32_t threads;
  int32_t reproducible;
  double shear_tolerance;
  unmatrix_parallel_for parallel_for;
  void* parallel_context;
  /* These steer unmatrix_decompose() and unmatrix_look_ahead(), and the last also
   * unmatrix_convert(). */
  unmatrix_components sign_hints;
  size_t hint_count;
  unmatrix_continuity* continuity;
  /* With `continuity`, the share of a row's length by which a frame may miss rather than jump. */
  double noise;
} unmatrix_options;

/* Sets the defaults. `size` is sizeof(unmatrix_options) as the caller knows it. */
UNMATRIX_API void unmatrix_options_init(unmatrix_options* options, size_t size);

/* Matrices that lie one straight after another. Set `stride` afterwards for those inside structs.
 */
UNMATRIX_API unmatrix_matrices unmatrix_packed(const void* data, size_t count, int32_t type,
                                               int32_t layout);

UNMATRIX_API unmatrix_error unmatrix_decompose(const unmatrix_matrices* matrices,
                                               const unmatrix_parts* parts,
                                               const unmatrix_options* options);

UNMATRIX_API unmatrix_error unmatrix_compose(const unmatrix_parts* parts,
                                             const unmatrix_matrices* matrices,
                                             const unmatrix_options* options);

/* `at` has one number for each pair, or with a stride of 0 one for all. `status` may be null. */
UNMATRIX_API unmatrix_error unmatrix_interpolate(const unmatrix_matrices* from,
                                                 const unmatrix_matrices* to,
                                                 const unmatrix_components* at,
                                                 const unmatrix_matrices* out, uint8_t* status,
                                                 const unmatrix_options* options);

/* Rotations that lie one straight after another. `format` is a name such as "6d-rows" or
 * "euler:ZXY:degrees". An unknown one gives a `form` of -1, which unmatrix_convert() refuses. */
UNMATRIX_API unmatrix_rotations unmatrix_packed_rotations(const void* data, size_t count,
                                                          int32_t type, const char* format);

/* The two must agree in count and type. `status` may be null. */
UNMATRIX_API unmatrix_error unmatrix_convert(const unmatrix_rotations* source,
                                             const unmatrix_rotations* target, uint8_t* status,
                                             const unmatrix_options* options);

/* The last frame of each of `tracks` tracks. Null for an unknown type, or without memory. */
UNMATRIX_API unmatrix_continuity* unmatrix_continuity_new(size_t tracks, int32_t type);
UNMATRIX_API void unmatrix_continuity_free(unmatrix_continuity* continuity);
UNMATRIX_API void unmatrix_continuity_reset(unmatrix_continuity* continuity);
UNMATRIX_API int32_t unmatrix_continuity_started(const unmatrix_continuity* continuity);
UNMATRIX_API unmatrix_error unmatrix_look_ahead(const unmatrix_matrices* matrices,
                                                const unmatrix_options* options);

/* A negative parent marks a root. Null without memory. A cycle is an error of the calls below. */
UNMATRIX_API unmatrix_hierarchy* unmatrix_hierarchy_new(const int32_t* parents, size_t joints);
UNMATRIX_API void unmatrix_hierarchy_free(unmatrix_hierarchy* hierarchy);

UNMATRIX_API unmatrix_error unmatrix_local_to_world(const unmatrix_hierarchy* hierarchy,
                                                    const unmatrix_matrices* local,
                                                    const unmatrix_matrices* world,
                                                    const unmatrix_options* options);

UNMATRIX_API unmatrix_error unmatrix_world_to_local(const unmatrix_hierarchy* hierarchy,
                                                    const unmatrix_matrices* world,
                                                    const unmatrix_matrices* local, uint8_t* status,
                                                    const unmatrix_options* options);

UNMATRIX_API int32_t unmatrix_backend_available(int32_t backend);
UNMATRIX_API int32_t unmatrix_best_backend(void);

/* What a `threads` of 0 stands for. */
UNMATRIX_API int32_t unmatrix_default_threads(void);

/* These texts live as long as the program. */
UNMATRIX_API const char* unmatrix_error_message(unmatrix_error error);
UNMATRIX_API const char* unmatrix_version(void);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */

#endif

/* cc main.c $(pkg-config --cflags --libs unmatrix) */
#include <stdio.h>
#include <unmatrix/unmatrix.h>

typedef struct Key {
  float position[3];
  float angles[3];
  float scale[3];
} Key;

int main(void) {
  const float matrices[2][16] = {{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 5, 6, 7, 1},
                                 {0, 2, 0, 0, -3, 0, 0, 0, 0, 0, 0, 0, 8, 9, 0, 1}};
  const unmatrix_matrices input = unmatrix_packed(matrices, 2, UNMATRIX_F32, UNMATRIX_ROW_4X4);

  Key keys[2];
  uint8_t status[2];
  unmatrix_parts parts = UNMATRIX_PARTS_INIT;
  parts.translation = (unmatrix_components){keys[0].position, sizeof(Key), 0};
  parts.rotation = (unmatrix_components){keys[0].angles, sizeof(Key), 0};
  parts.scale = (unmatrix_components){keys[0].scale, sizeof(Key), 0};
  parts.status = status;

  unmatrix_options options;
  unmatrix_options_init(&options, sizeof(options));
  options.rotation = UNMATRIX_EULER;
  options.degrees = 1;

  const unmatrix_error error = unmatrix_decompose(&input, &parts, &options);
  if (error != UNMATRIX_OK) {
    fprintf(stderr, "%s\n", unmatrix_error_message(error));
    return 1;
  }
  printf("x %g, turned %g, y scale %g, %s\n", keys[1].position[0], keys[1].angles[2],
         keys[1].scale[1], (status[1] & UNMATRIX_SINGULAR) != 0 ? "flat" : "solid");
  return 0;
}

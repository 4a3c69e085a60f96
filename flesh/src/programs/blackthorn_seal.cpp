// Writes a module's checksum into it. blackthorn_add_thorn() runs it after linking.
#include <cstdio>

#include "seal/seal.hpp"

int main(int count, char** arguments) {
  if (count != 2) {
    std::fputs("usage: blackthorn-seal MODULE\n", stderr);
    return 2;
  }
  try {
    blackthorn::seal_module(arguments[1]);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s: error: %s\n", arguments[1], error.what());
    return 1;
  }
}

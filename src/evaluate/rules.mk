# The one file that may use AVX2 and FMA; the processor is asked before any of it runs.
$(BUILD)/objects/src/evaluate/kernels_avx2.o: FILE_FLAGS = \
    $(if $(filter x86_64%,$(shell $(CC) -dumpmachine)),-mavx2 -mfma)

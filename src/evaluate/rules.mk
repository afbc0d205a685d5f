# The only files that may use these instructions; the processor is asked before any of them runs.
ON_X86 = $(filter x86_64%,$(shell $(CC) -dumpmachine))
$(BUILD)/objects/src/evaluate/kernels/avx2.o: FILE_FLAGS = $(if $(ON_X86),-mavx2 -mfma)
$(BUILD)/objects/src/evaluate/kernels/avx512.o: FILE_FLAGS = $(if $(ON_X86),-mavx512f -mfma)

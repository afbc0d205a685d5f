# The papers are listed from the names of the files in src/papers/findings.
GENERATED += $(BUILD)/generated/paper_list.h
$(BUILD)/generated/paper_list.h: FORCE
	$(call list_header,PAPER_FILE,$(basename $(notdir $(filter src/papers/findings/%,$(SOURCES)))))
$(BUILD)/objects/src/papers/paper_list.o: $(BUILD)/generated/paper_list.h

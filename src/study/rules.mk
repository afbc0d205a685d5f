# The papers are listed from the names of the files in src/study/papers.
GENERATED += $(BUILD)/generated/paper_list.h
$(BUILD)/generated/paper_list.h: FORCE
	$(call list_header,PAPER_FILE,$(basename $(notdir $(filter src/study/papers/%,$(SOURCES)))))
$(BUILD)/objects/src/study/paper_list.o: $(BUILD)/generated/paper_list.h

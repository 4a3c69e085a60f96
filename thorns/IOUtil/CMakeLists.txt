blackthorn_add_thorn(IOUtil
  SOURCES src/journal.cpp src/provenance.cpp src/run_directory.cpp src/schedule.cpp src/table.cpp
          src/variable_lists.cpp
  LIBRARIES MPI::MPI_CXX nlohmann_json::nlohmann_json)

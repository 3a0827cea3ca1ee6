slatm_layer(machine PUBLIC slatm::support PRIVATE pugixml::pugixml yaml-cpp)

slatm_layer(logic PUBLIC slatm::support)

slatm_layer(reduction PUBLIC slatm::logic slatm::machine)

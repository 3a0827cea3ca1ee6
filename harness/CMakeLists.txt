slatm_layer(harness PUBLIC slatm::reduction slatm::enumerator slatm::solver_bridge)

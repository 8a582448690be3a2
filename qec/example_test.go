package qec_test

import (
	"context"
	"fmt"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

func ExampleNewCode() {
	code := qec.Must(qec.NewCode("XXXX", "YYXX", "IIZZ"))
	fmt.Println(code.Distance(), code.LogicalZ(), code.ZStabilizers())
	// Output: 2 Z1Z3 [-Z1Z2 Z3Z4]
}

func ExampleModel_Run() {
	model := qec.Model{
		Code:    qec.Must(datasets.Code("surface:3")),
		Noise:   qec.Gaussian{Sigma: 0.03, Rho: 0.5, Length: 3, Tau: 1000},
		Cycles:  100,
		Samples: 50_000,
	}
	for _, e := range qec.Must(model.Run(context.Background(), qec.Over("protocol", qec.QECOnly, qec.LT, qec.PT))).Estimates {
		fmt.Printf("%s %.1e\n", e.Protocol, e.Infidelity)
	}
	// Output:
	// qec 2.6e-03
	// lt 1.8e-03
	// pt 1.1e-03
}

func ExampleModel_Search() {
	model := qec.Model{Code: qec.Must(datasets.Code("surface:3")), Noise: qec.Gaussian{Sigma: 0.03, Rho: 1, Length: 3}}
	fmt.Println(qec.Must(model.Search(context.Background())))
	// Output:
	// PROSE: 00001111
	// Encode with Z1Z2Z4Z5=−1 Z3Z6=−1 Z4Z7=−1 Z5Z6Z8Z9=−1:
	// apply X1X3X4X5 to a conventional codeword, and measure syndromes against these signs.
	// Gain of this eigenspace, under QEC-only at R = 1:
	// 10.65 over the conventional one, 4.62 over physical twirling.
	// Ranked by the exact mean of one cycle.
}

func ExampleModel_Compare() {
	model := qec.Model{Code: qec.Must(datasets.Code("steane")), Noise: qec.Gaussian{Sigma: 0.02, Mean: 0.02}, Cycles: 1000, Method: qec.Exact}
	fmt.Println(qec.Must(model.Compare(context.Background())))
	// Output:
	// Use LT+PROSE: ε = 0.008179, a gain of 2.553 over QEC-only.
	// Encode with Z4Z5Z6Z7=−1 Z2Z3Z6Z7=+1 Z1Z3Z5Z7=+1:
	// apply X4 to a conventional codeword, and measure syndromes against these signs.
}

func ExampleModel_Channel() {
	model := qec.Model{Code: qec.Must(datasets.Code("repetition:3"))}
	c := qec.Must(model.Channel(context.Background(), []float64{1e-8, 1e-8, 1e-8}))
	fmt.Printf("χZZ = %.6g, χZI = %.6g\n", c.ZZ, c.ZI)
	// Output: χZZ = 3e-32, χZI = 2e-24
}

package decimal_test

import (
	"fmt"

	"github.com/spillover-engine/spillover/lotsize/decimal"
)

func Example() {
	fmt.Println(decimal.Tidy(0.30000000000000004), decimal.Format(1e12))
	fmt.Println(decimal.Whole(501.9999999999997))
	fmt.Println(decimal.Whole(501.9999))
	// Output:
	// 0.3 1000000000000
	// 502 true
	// 502 false
}

package trader

import (
	"encoding/json"
	"testing"

	"parley/engine/internal/model"
	"parley/engine/lotsizing/internal/chain"
	"parley/engine/lotsizing/internal/member"
	"parley/engine/lotsizing/internal/shop"
)

func TestAMemberRefusesMalformedMarketRequests(t *testing.T) {
	c := &shop.Company{
		Horizon: chain.Horizon{Periods: 3, Unit: "period"}, Name: "A", Capacity: []float64{9, 9, 9},
		Items: []shop.Item{{Name: "a", HoldingCost: 1, SetupCost: 5, UnitTime: 1, Demand: make([]float64, 3)}},
		Links: []chain.Link{{Name: "a", Part: "a", User: "x", Maker: "A", Taker: "B"}},
	}
	const flows, pass = `"flows":[[1,1,1]]`, `{"pass":[1,0,0,0,1,1,0.5,0]`
	m := New(member.New(c, member.Traits{}, 1))
	answer := func(request string) error {
		_, err := m.Answer(t.Context(), model.Stance{}, json.RawMessage(request))
		return err
	}
	refuses := func(requests ...string) {
		t.Helper()
		for _, request := range requests {
			if answer(request) == nil {
				t.Errorf("%s was answered", request)
			}
		}
	}
	answers := func(requests ...string) {
		t.Helper()
		for _, request := range requests {
			if err := answer(request); err != nil {
				t.Fatalf("%s: %v", request, err)
			}
		}
	}
	answers(`{"kind":"open",` + flows + `}`)
	refuses(
		`{"kind":"offer"}`, `{"kind":"can"}`, `{"kind":"confirm"}`, `{"kind":"stand"}`, `{"kind":"floor"}`,
		`{"kind":"offer","terms":[{}],"tag":"99"}`, `{"kind":"floor","rents":[[1]]}`, `{"kind":"floor","rents":[[1,1,1]],"stride":-1}`,
		`{"kind":"quoter"}`, `{"kind":"orders"}`, `{"kind":"fill",`+flows+`}`, `{"kind":"best"}`, pass+`}`,
	)
	answers(`{"kind":"confirm",`+flows+`}`, `{"kind":"quoter"}`, pass+`,"changes":[0,0,0,2,1]}`)
	refuses(
		pass+`,"changes":[0,1,0,2,1]}`, pass+`,"changes":[0,0,0,4,1]}`, pass+`,"changes":[0,0,2,2,1]}`, pass+`,"changes":[-1,0,0,2,1]}`,
		`{"pass":[1,0,0,0,0,1,0.5,0]}`, `{"pass":[1,0,0,0,1,1,1e9,0]}`, `{"kind":"orders","best":true}`, `{"kind":"fill"}`,
	)
}

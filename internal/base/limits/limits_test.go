package limits

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/fp2ground/fp2ground/internal/base/diag"
)

func TestTheTimeLimitNamesItself(t *testing.T) {
	ctx, cancel := WithTime(t.Context(), time.Nanosecond)
	defer cancel()
	<-ctx.Done()
	cause := context.Cause(ctx)
	if diag.Classify(cause) != diag.LimitReached || !strings.Contains(cause.Error(), "1ns") {
		t.Fatalf("the cause is %v", cause)
	}
}

func TestNoTimeIsNoLimit(t *testing.T) {
	ctx, cancel := WithTime(t.Context(), 0)
	defer cancel()
	if deadline, hasOne := ctx.Deadline(); hasOne {
		t.Fatalf("the deadline is %v", deadline)
	}
}

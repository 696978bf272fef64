package foreign

import (
	"cmp"
	"context"
	"embed"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"

	"github.com/fp2ground/fp2ground/internal/base/family"
)

//go:embed host/*.py
var host embed.FS

func hostCode(module string) string {
	code, _ := host.ReadFile("host/" + module + ".py") // it is embedded
	return string(code)
}

// hostModules returns the line that host/boot.py reads. They would not fit on a command line of Windows.
func hostModules() []byte {
	type module struct {
		Name string `json:"name"`
		Code string `json:"code"`
	}
	var modules []module
	for _, name := range []string{"symbols", "parsing", "stand_in", "wire", "imports", "server"} {
		modules = append(modules, module{name, hostCode(name)})
	}
	line, _ := json.Marshal(modules) // strings always encode
	return line
}

// A process is a running python3. It ends when this process does, and so do those that the user's functions start.
type process struct {
	command *exec.Cmd
	input   io.WriteCloser
	output  *json.Decoder
	// kill ends the whole family. Python cannot end itself while one long operation holds its global lock.
	kill func()
}

func startProcess() (*process, error) {
	command := exec.Command("python3", "-B", "-c", hostCode("boot"))
	command.Stderr = os.Stderr
	input, inputErr := command.StdinPipe()
	output, outputErr := command.StdoutPipe()
	if err := cmp.Or(inputErr, outputErr); err != nil {
		return nil, err
	}
	pythons, err := family.Start(command)
	if err != nil {
		return nil, err
	}
	kill := sync.OnceFunc(func() {
		_ = input.Close() // an error means that it has ended
		pythons.Kill()
	})
	return &process{command: command, input: input, output: json.NewDecoder(output), kill: kill}, nil
}

// ask sends a line and reads the answer. It kills the process if ctx ends before that.
func (p *process) ask(ctx context.Context, request []byte) (answered answer, err error) {
	defer context.AfterFunc(ctx, p.kill)()
	if _, err := p.input.Write(append(request, '\n')); err != nil {
		return answer{}, err
	}
	err = p.output.Decode(&answered)
	return answered, err
}

// stop lets the process end by itself, so that its files are flushed, but waits only a little.
func (p *process) stop() *os.ProcessState {
	const patience = 200 * time.Millisecond
	_ = p.input.Close() // these errors all mean that it has ended
	defer time.AfterFunc(patience, p.kill).Stop()
	_ = p.command.Wait()
	p.kill()
	return p.command.ProcessState
}

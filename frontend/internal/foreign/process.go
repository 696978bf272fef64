package foreign

import (
	"cmp"
	"context"
	"embed"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"time"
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

// A process is a running python3. It ends by itself when its input does, so also when this process is killed.
type process struct {
	command *exec.Cmd
	input   io.WriteCloser
	output  *json.Decoder
	// ended is closed once it has been waited for.
	ended chan struct{}
}

func startProcess() (*process, error) {
	command := exec.Command("python3", "-B", "-c", hostCode("boot"))
	command.Stderr = os.Stderr
	input, inputErr := command.StdinPipe()
	output, outputErr := command.StdoutPipe()
	if err := cmp.Or(inputErr, outputErr); err != nil {
		return nil, err
	}
	p := &process{command: command, input: input, output: json.NewDecoder(output), ended: make(chan struct{})}
	if err := startTied(command, p.ended); err != nil {
		return nil, err
	}
	return p, nil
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

// kill also closes the input, as python3 may be a script that has started the interpreter as its child.
func (p *process) kill() {
	_ = p.input.Close() // these errors all mean that it has ended
	_ = p.command.Process.Kill()
}

// stop lets the process end by itself, so that its files are flushed, but waits only a little.
func (p *process) stop() *os.ProcessState {
	const patience = 200 * time.Millisecond
	_ = p.input.Close() // these errors all mean that it has ended
	defer time.AfterFunc(patience, p.kill).Stop()
	_ = p.command.Wait()
	close(p.ended)
	return p.command.ProcessState
}

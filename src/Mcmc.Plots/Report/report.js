// Charts are drawn as they near the window, so that a long report opens at once.
(() => {
    const waiting = new Set(document.querySelectorAll(".chart"));
    const config = { responsive: true, displaylogo: false, modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]] };

    function draw(chart) {
        waiting.delete(chart);
        const source = chart.firstElementChild;
        const { data, layout } = JSON.parse(source.textContent);
        source.remove();
        chart.style.height = `${layout.height ?? chart.offsetHeight}px`;
        delete layout.width;
        delete layout.height;
        Plotly.newPlot(chart, data, layout, config);
    }

    function drawNear() {
        const near = [...waiting].find(chart => {
            const { top, bottom } = chart.getBoundingClientRect();
            return bottom > -200 && top < innerHeight + 400;
        });
        if (near) {
            // One at a time, so that scrolling stays smooth.
            setTimeout(drawNear);
            draw(near);
        }
    }

    addEventListener("scroll", drawNear, { passive: true });
    addEventListener("resize", drawNear);
    addEventListener("beforeprint", () => [...waiting].forEach(draw));
    drawNear();
})();

FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md ./
COPY src src
RUN python -m venv /opt/laycan && /opt/laycan/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
RUN useradd --uid 10001 --no-create-home laycan && install -d -o laycan -m 700 /var/lib/laycan /var/cache/laycan
COPY --from=build /opt/laycan /opt/laycan
ENV PATH=/opt/laycan/bin:$PATH LAYCAN_DATA_DIR=/var/lib/laycan LAYCAN_CACHE_DIR=/var/cache/laycan
USER 10001
EXPOSE 8000
ENTRYPOINT ["laycan"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8000"]
